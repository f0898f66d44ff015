package cli

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"github.com/nabench/nabench/harness/internal/input/dataset"
	"github.com/nabench/nabench/harness/internal/run/host"
	"github.com/nabench/nabench/harness/internal/run/process"
	"github.com/nabench/nabench/harness/internal/run/runner"
	"github.com/nabench/nabench/harness/internal/run/slurm"
	"github.com/nabench/nabench/harness/internal/store"
	"github.com/nabench/nabench/harness/internal/study"
	"github.com/nabench/nabench/harness/internal/text/wording"
)

// plan makes the study and tells the user what was decided for them.
func (b Bundle) plan(cmd *cobra.Command, settings study.Settings, sets []*dataset.Set, scope study.Scope) (*study.Study, error) {
	log := cmd.ErrOrStderr()
	for _, set := range sets {
		notify(log, set.Notices...)
	}
	found, err := b.discover(cmd, settings.PluginDirs)
	if err != nil {
		return nil, err
	}
	s, err := study.New(cmd.Context(), settings, sets, found, scope)
	if err != nil {
		return nil, asUsage(err)
	}
	notify(log, s.Plan.Notices...)
	notify(log, engineNotices(s.Plan)...)
	if settings.Executor == study.Local {
		notices, err := coreNotices(settings)
		if err != nil {
			return nil, statusError{exitUsage, err}
		}
		notify(log, notices...)
	}
	return s, nil
}

func engineNotices(plan *store.Plan) (notices []string) {
	var builtin []string
	for _, m := range plan.Methods {
		switch {
		case m.Bundled && m.Engine == host.Builtin:
			builtin = append(builtin, m.Name)
		case m.Bundled:
			notices = append(notices, fmt.Sprintf("native engine for %s: %s", m.Name, m.Program.Path))
		case m.File != "":
			notices = append(notices, fmt.Sprintf("%s engine for %s: %s", m.Engine, m.Name, m.File))
		}
	}
	if len(builtin) > 0 {
		notices = append(notices, "builtin engine, not the authors' program, for "+strings.Join(builtin, ", "))
	}
	return notices
}

func coreNotices(settings study.Settings) (notices []string, err error) {
	for _, cores := range settings.Cores {
		grants, err := process.Allocate(cores, settings.Jobs)
		if err != nil {
			return nil, err
		}
		if granted := len(grants[0].CPUs); granted < cores {
			notices = append(notices, fmt.Sprintf("%d cores requested, %d granted", cores, granted))
		}
		if !grants[0].Pinned {
			notices = append(notices, "cores are not pinned on this system, so its times are not fit to publish")
		}
	}
	return slices.Compact(notices), nil
}

// carryOut stores the study in a locked folder and does its pending runs.
func carryOut(cmd *cobra.Command, folder *store.Folder, s *study.Study, retryFailed bool) error {
	log := cmd.ErrOrStderr()
	queue, err := slurm.Attach(cmd.Context(), folder)
	switch {
	case err != nil:
		return err
	case queue.Len() == 0:
		if err := errors.Join(queue.Forget(), folder.DiscardDrafts()); err != nil {
			return err
		}
	case s.Settings.Executor != study.Slurm:
		return fmt.Errorf("this folder has %s queued; attach to them with --executor slurm, or cancel them", wording.Count(queue.Len(), "Slurm job"))
	}
	if err := s.Save(folder); err != nil {
		return err
	}
	survey, err := folder.Survey(s.Plan)
	if err != nil {
		return err
	}
	for _, damage := range survey.Damage {
		notify(log, damage+"; it will be done again")
	}
	if survey.Others > 0 {
		notify(log, fmt.Sprintf("the folder also holds %s of other methods or settings: kept, but left out of this report", wording.Count(survey.Others, "run")))
	}
	pending := runner.Pending(survey, retryFailed)
	fmt.Fprintf(log, "%s planned, %d already stored, %d to do\n", wording.Count(len(s.Plan.Runs), "run"), len(s.Plan.Runs)-len(pending), len(pending))
	if s.Settings.Executor == study.Slurm {
		return onSlurm(cmd, folder, s, queue, pending)
	}
	progress := newProgress(log, "running", len(pending))
	defer progress.close()
	return runner.Local(cmd.Context(), folder, s, pending, runWatcher{progress, folder})
}
