package cli

import (
	"fmt"
	"runtime"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"github.com/nabench/nabench/harness/internal/input/fetch"
)

// allSets stands for every set that can be fetched.
const allSets = "all"

func newFetchCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "fetch [SET...]",
		Short: "Download the paper's network sets",
		Long: "Download the paper's network sets with their annotations and the ontology, make their\n" +
			"sequence hits, and write each set.toml. What cannot be had is left out with a warning,\n" +
			"and the same command completes the set later.\n" +
			"The sets are " + strings.Join(fetch.Paper().SetNames(), ", ") + "; the default is all.",
		Example: "  nabench data fetch\n  nabench data fetch yeast-lc y2h2 --out sets",
	}
	flags := addFetchFlags(cmd)
	cmd.Flags().StringVar(&flags.options.Dir, "out", "data", "`folder` that gets a folder for each set")
	cmd.Flags().IntVar(&flags.options.Threads, "cores", flags.options.Threads, "most cores for a sequence search")
	cmd.RunE = func(cmd *cobra.Command, args []string) error {
		catalogue, err := flags.catalogue(cmd, args)
		if err != nil {
			return err
		}
		sets, err := catalogue.Fetch(cmd.Context(), flags.options)
		for _, set := range sets {
			fmt.Fprintln(cmd.OutOrStdout(), set.Dir)
		}
		return err
	}
	return cmd
}

// fetchFlags holds what a command that fetches was given.
type fetchFlags struct {
	options fetch.Options
	sources string
}

func addFetchFlags(cmd *cobra.Command) *fetchFlags {
	f := &fetchFlags{options: fetch.Options{Threads: runtime.GOMAXPROCS(0)}}
	cmd.ValidArgs = append(fetch.Paper().SetNames(), allSets)
	cmd.Flags().StringVar(&f.options.Server, "server", fetch.DefaultServer, "`address` of the server, or of a mirror with the same paths")
	cmd.Flags().StringVar(&f.sources, "sources", "", "take the sets and their pinned files from this `file`, not the built-in list")
	cmd.Flags().BoolVar(&f.options.OwnHits, "own-hits", false, "make yeast-lc's hits from the proteome, as the first author's E-values are for academic use only")
	addToolFlag(cmd, &f.options.Tool)
	return f
}

// catalogue checks the flags, and returns the named sets; no names mean all.
func (f *fetchFlags) catalogue(cmd *cobra.Command, names []string) (c fetch.Catalogue, err error) {
	f.options.Progress = cmd.ErrOrStderr()
	if err := checkSearch(f.options.Tool, f.options.Threads); err != nil {
		return c, err
	}
	if f.sources == "" {
		c = fetch.Paper()
	} else if c, err = fetch.ReadCatalogue(f.sources); err != nil {
		return c, err
	}
	if i := slices.Index(names, allSets); i >= 0 {
		names = slices.Concat(names[:i], c.SetNames(), names[i+1:])
	}
	if c, err = c.Select(names); err != nil {
		return c, statusError{exitUsage, err}
	}
	return c, nil
}
