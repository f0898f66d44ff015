package cli

import (
	"fmt"

	"github.com/spf13/cobra"

	"github.com/nabench/nabench/harness/internal/run/slurm"
	"github.com/nabench/nabench/harness/internal/store"
	"github.com/nabench/nabench/harness/internal/study"
)

// onSlurm submits the pending runs that are not queued yet, and waits for all.
func onSlurm(cmd *cobra.Command, folder *store.Folder, s *study.Study, queue *slurm.Queue, pending []store.Run) error {
	attached := queue.Len()
	submitted, err := queue.Submit(cmd.Context(), s, pending)
	if err != nil {
		return err
	}
	fmt.Fprintf(cmd.ErrOrStderr(), "Slurm: %d already queued, %d submitted; they go on if this command is interrupted\n", attached, submitted)
	progress := newProgress(cmd.ErrOrStderr(), "waiting", queue.Len())
	defer progress.close()
	return queue.Wait(cmd.Context(), runWatcher{progress, folder}.Finished)
}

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
			return slurm.Task(cmd.Context(), folder, args[1])
		},
	}
}
