package cli

import (
	"fmt"

	"github.com/spf13/cobra"

	"github.com/nabench/nabench/harness/internal/run/slurm"
	"github.com/nabench/nabench/harness/internal/store"
)

func newStatusCommand() *cobra.Command {
	return &cobra.Command{
		Use:     "status DIR",
		Short:   "Show how many runs of a study are done, failed and remaining",
		Example: "  nabench status results",
		Args:    cobra.ExactArgs(1),
		RunE: func(cmd *cobra.Command, args []string) error {
			folder, err := store.At(args[0])
			if err != nil {
				return err
			}
			return showStatus(cmd, folder)
		},
	}
}

func showStatus(cmd *cobra.Command, folder *store.Folder) error {
	plan, err := folder.Plan()
	if err != nil {
		return err
	}
	survey, err := folder.Survey(plan)
	if err != nil {
		return err
	}
	notify(cmd.ErrOrStderr(), survey.Damage...)
	done, failed, remaining := map[string]int{}, map[string]int{}, map[string]int{}
	for _, r := range survey.Records {
		if r.Status == store.OK {
			done[r.Method]++
		} else {
			failed[r.Method]++
		}
	}
	for _, r := range survey.Remaining {
		remaining[r.Method]++
	}
	out, failures := cmd.OutOrStdout(), survey.Failures()
	fmt.Fprintf(out, "%d done, %d failed, %d remaining\n", len(survey.Records)-len(failures), len(failures), len(survey.Remaining))
	if queue, err := slurm.Attach(cmd.Context(), folder); err != nil {
		notify(cmd.ErrOrStderr(), err.Error())
	} else if queue.Len() > 0 {
		fmt.Fprintf(out, "%d waiting or running on Slurm\n", queue.Len())
	}
	table := newTable(out, "\nmethod\tengine\tdone\tfailed\tremaining")
	for _, m := range plan.Methods {
		fmt.Fprintf(table, "%s\t%s\t%d\t%d\t%d\n", m.Name, m.Engine, done[m.Name], failed[m.Name], remaining[m.Name])
	}
	if err := table.Flush(); err != nil {
		return err
	}
	for _, r := range failures {
		fmt.Fprintf(out, "\n%s\n", folder.DescribeFailure(r))
	}
	return nil
}
