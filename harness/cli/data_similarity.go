package cli

import (
	"fmt"
	"runtime"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"github.com/nabench/nabench/harness/internal/input/homology"
)

func newSimilarityCommand() *cobra.Command {
	var options homology.Options
	var files []string
	cmd := &cobra.Command{
		Use:     "similarity SET --fasta SPECIES=FILE...",
		Short:   "Make a set's sequence hits from FASTA files",
		Long:    "Search each pair of species with DIAMOND or BLAST+, write the hits into the set's\nfolder and add them to its set.toml. Pairs that have hits already are skipped.",
		Example: "  nabench data similarity data/y2h2 --fasta yeast=yeast.fasta --fasta human=human.fasta.gz",
		Args:    cobra.ExactArgs(1),
		RunE: func(cmd *cobra.Command, args []string) error {
			switch {
			case len(files) == 0:
				return usageErrorf("give each species' proteins as --fasta SPECIES=FILE")
			case !slices.Contains(homology.Tools, options.Tool):
				return usageErrorf("--tool cannot be %q; use one of %s", options.Tool, strings.Join(homology.Tools, ", "))
			case options.Threads < 1:
				return usageErrorf("--cores must be at least 1")
			}
			options.Set, options.Progress, options.FASTA = args[0], cmd.ErrOrStderr(), map[string]string{}
			for _, value := range files {
				species, file, err := splitAssignment("fasta", "SPECIES=FILE", value)
				if err != nil {
					return err
				}
				if options.FASTA[species] != "" {
					return usageErrorf("%q has two FASTA files; join them into one", species)
				}
				options.FASTA[species] = file
			}
			written, err := homology.Make(cmd.Context(), options)
			for _, path := range written {
				fmt.Fprintln(cmd.OutOrStdout(), path)
			}
			return err
		},
	}
	cmd.Flags().StringArrayVar(&files, "fasta", nil, "a species' proteins, as `SPECIES=FILE` (repeatable)")
	cmd.Flags().StringVar(&options.Tool, "tool", "auto", "diamond, blast, or auto for DIAMOND where it is found")
	cmd.Flags().IntVar(&options.Threads, "cores", runtime.GOMAXPROCS(0), "most cores for a search")
	completeWith(cmd, "tool", homology.Tools...)
	return cmd
}
