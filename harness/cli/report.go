package cli

import (
	"fmt"
	"slices"
	"sync"

	"github.com/spf13/cobra"

	"github.com/nabench/nabench/harness/internal/judge/evaluate"
	"github.com/nabench/nabench/harness/internal/judge/measure"
	"github.com/nabench/nabench/harness/internal/report"
	"github.com/nabench/nabench/harness/internal/store"
	"github.com/nabench/nabench/harness/internal/text/wording"
)

func newReportCommand() *cobra.Command {
	var names []string
	var options report.Options
	cmd := &cobra.Command{
		Use:     "report DIR",
		Short:   "Write a study's report, tables and figures from its stored runs",
		Example: "  nabench report results\n  nabench report results --rank-measures ncv_gs3,ncv_ciq,gc\n  nabench report results --predictions",
		Args:    cobra.ExactArgs(1),
		RunE: func(cmd *cobra.Command, args []string) error {
			for _, name := range names {
				m := measure.Measure(name)
				if !slices.Contains(measure.All, m) {
					return usageErrorf("there is no measure %q; choose from %v", name, measure.All)
				}
				if slices.Contains(options.RankMeasures, m) {
					return usageErrorf("%s is listed twice; list it once", name)
				}
				options.RankMeasures = append(options.RankMeasures, m)
			}
			folder, err := store.At(args[0])
			if err != nil {
				return err
			}
			// Locking would create the folder, so make sure first that it is one.
			if _, err := folder.Plan(); err != nil {
				return err
			}
			unlock, err := folder.Lock()
			if err != nil {
				return err
			}
			defer unlock()
			_, err = writeReport(cmd, folder, options)
			return err
		},
	}
	cmd.Flags().StringSliceVar(&names, "rank-measures", nil, "`measures` to rank on, as named in scores.csv (default the paper's six)")
	cmd.Flags().BoolVar(&options.Predictions, "predictions", false, "also write every predicted protein–term pair to tables/predicted_terms.csv")
	return cmd
}

// writeReport scores a locked folder, writes its report and prints the ranking.
func writeReport(cmd *cobra.Command, folder *store.Folder, options report.Options) (*evaluate.Evaluation, error) {
	log := cmd.ErrOrStderr()
	var bar *progress
	var first sync.Once
	evaluation, err := evaluate.Folder(cmd.Context(), folder, func(_, total int) {
		first.Do(func() {
			fmt.Fprintln(log, "scoring", wording.Count(total, "alignment"))
			bar = newProgress(log, "scoring", total)
		})
		bar.step("", false)
	})
	if bar != nil {
		bar.close()
	}
	if err != nil {
		return nil, err
	}
	notify(log, evaluation.Warnings...)
	if err := report.Write(cmd.Context(), evaluation, options); err != nil {
		return nil, err
	}
	if err := report.PrintRanking(cmd.OutOrStdout(), evaluation, options); err != nil {
		return nil, err
	}
	fmt.Fprintln(cmd.OutOrStdout(), "Report:", folder.Path(store.ReportFile))
	return evaluation, nil
}
