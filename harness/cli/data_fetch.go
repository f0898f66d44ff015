package cli

import (
	"fmt"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"github.com/nabench/nabench/harness/internal/input/fetch"
)

func newFetchCommand() *cobra.Command {
	var options fetch.Options
	cmd := &cobra.Command{
		Use:       "fetch [SET...]",
		Short:     "Download the paper's network sets",
		Long:      "Download the paper's network sets and the yeast annotations, and write each set.toml.\nThe sets are " + strings.Join(fetch.SetNames(), ", ") + "; the default is all.",
		Example:   "  nabench data fetch\n  nabench data fetch yeast-lc y2h2 --out sets",
		ValidArgs: fetch.SetNames(),
		RunE: func(cmd *cobra.Command, args []string) error {
			for _, name := range args {
				if !slices.Contains(fetch.SetNames(), name) {
					return usageErrorf("there is no set %q; choose among %s", name, strings.Join(fetch.SetNames(), ", "))
				}
			}
			options.Sets, options.Progress = args, cmd.ErrOrStderr()
			fmt.Fprintln(cmd.ErrOrStderr(), strings.Join(fetch.Credit, "\n"))
			sets, err := fetch.Fetch(cmd.Context(), options)
			for _, set := range sets {
				fmt.Fprintln(cmd.OutOrStdout(), set.Dir)
				notify(cmd.ErrOrStderr(), set.Advice...)
			}
			return err
		},
	}
	cmd.Flags().StringVar(&options.Dir, "out", "data", "`folder` that gets a folder for each set")
	cmd.Flags().StringVar(&options.Server, "server", fetch.DefaultServer, "`address` of the server, or of a mirror with the same paths")
	return cmd
}
