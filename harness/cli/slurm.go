package cli

import (
	"github.com/spf13/cobra"

	"github.com/nabench/nabench/harness/internal/run/slurm"
	"github.com/nabench/nabench/harness/internal/store"
)

// newSlurmTaskCommand is what a job runs on its compute node.
func newSlurmTaskCommand() *cobra.Command {
	return &cobra.Command{
		Use:    slurm.TaskArg + " DIR ARRAY",
		Hidden: true,
		Args:   cobra.ExactArgs(2),
		RunE: func(cmd *cobra.Command, args []string) error {
			folder, err := store.At(args[0])
			if err != nil {
				return err
			}
			return slurm.Task(cmd.Context(), folder, args[1], consoleOf(cmd).Notify)
		},
	}
}
