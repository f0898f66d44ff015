package cli

import (
	"fmt"

	"github.com/spf13/cobra"

	"github.com/nabench/nabench/harness/internal/input/dataset"
	"github.com/nabench/nabench/harness/internal/report"
	"github.com/nabench/nabench/harness/internal/store"
	"github.com/nabench/nabench/harness/internal/study"
	"github.com/nabench/nabench/harness/internal/study/conduct"
)

type runOptions struct {
	out         string
	dryRun      bool
	retryFailed bool
	// showCost gives the plan with its estimates before the runs.
	showCost bool
}

func (b Bundle) plan(cmd *cobra.Command, settings study.Settings, sets []*dataset.Set, scope study.Scope) (*study.Study, error) {
	found, err := b.find(settings.PluginDirs)
	if err != nil {
		return nil, err
	}
	s, err := conduct.Plan(cmd.Context(), consoleOf(cmd), settings, sets, found, scope)
	return s, asUsage(err)
}

func runStudy(cmd *cobra.Command, b Bundle, settings study.Settings, options runOptions) error {
	if err := settings.Check(); err != nil {
		return asUsage(err)
	}
	folder, err := store.At(options.out)
	if err != nil {
		return err
	}
	if err := study.CheckFolder(folder); err != nil {
		return err
	}
	sets, err := study.LoadSets(settings)
	if err != nil {
		return asUsage(err)
	}
	s, err := b.plan(cmd, settings, sets, study.Everything)
	if err != nil {
		return err
	}
	if options.dryRun {
		return showPlan(cmd.OutOrStdout(), folder, s, options.retryFailed)
	}
	if options.showCost {
		if err := showPlan(cmd.ErrOrStderr(), folder, s, options.retryFailed); err != nil {
			return err
		}
	}
	evaluation, err := conduct.Study(cmd.Context(), consoleOf(cmd), folder, s, conduct.Options{RetryFailed: options.retryFailed})
	if err != nil {
		return err
	}
	if err := printRanking(cmd, folder, evaluation, report.Options{}); err != nil {
		return err
	}
	if failures := evaluation.Survey.Failures(); len(failures) > 0 {
		return runsFailedf("%d of %d runs failed and rank last; 'nabench status %s' gives the causes, and --retry-failed does them again",
			len(failures), len(s.Plan.Runs), options.out)
	}
	if n := len(evaluation.Survey.Remaining); n > 0 {
		return fmt.Errorf("%d of %d runs did not finish; give the same command again", n, len(s.Plan.Runs))
	}
	return nil
}
