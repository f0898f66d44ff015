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
	var files, synonyms []string
	cmd := &cobra.Command{
		Use:     "similarity SET --fasta SPECIES=FILE...",
		Short:   "Make a set's sequence hits from FASTA files",
		Long:    "Search each pair of species with DIAMOND or BLAST+, write the hits into the set's\nfolder and add them to its set.toml. Pairs that have hits already are skipped.",
		Example: "  nabench data similarity my-set --fasta yeast=yeast.fasta --fasta human=human.fasta.gz",
		Args:    cobra.ExactArgs(1),
		RunE: func(cmd *cobra.Command, args []string) (err error) {
			if len(files) == 0 {
				return usageErrorf("give each species' proteins as --fasta SPECIES=FILE")
			}
			if err := checkSearch(options.Tool, options.Threads); err != nil {
				return err
			}
			options.Set, options.Progress = args[0], cmd.ErrOrStderr()
			if options.FASTA, err = filesBySpecies("fasta", "FASTA", files); err != nil {
				return err
			}
			if options.Synonyms, err = filesBySpecies("synonyms", "GAF", synonyms); err != nil {
				return err
			}
			written, err := homology.Make(cmd.Context(), options)
			for _, path := range written {
				fmt.Fprintln(cmd.OutOrStdout(), path)
			}
			return err
		},
	}
	cmd.Flags().StringArrayVar(&files, "fasta", nil, "a species' proteins, as `SPECIES=FILE` (repeatable)")
	cmd.Flags().StringArrayVar(&synonyms, "synonyms", nil, "a GAF file with the former names of a species' genes, as `SPECIES=FILE` (repeatable)")
	addToolFlag(cmd, &options.Tool)
	cmd.Flags().IntVar(&options.Threads, "cores", runtime.GOMAXPROCS(0), "most cores for a search")
	return cmd
}

func addToolFlag(cmd *cobra.Command, tool *string) {
	cmd.Flags().StringVar(tool, "tool", "auto", "`program` that searches sequences: diamond, blast, or auto for DIAMOND where it is found")
	completeWith(cmd, "tool", homology.Tools...)
}

func checkSearch(tool string, cores int) error {
	if cores < 1 {
		return usageErrorf("--cores must be at least 1")
	}
	if !slices.Contains(homology.Tools, tool) {
		return usageErrorf("--tool cannot be %q; use one of %s", tool, strings.Join(homology.Tools, ", "))
	}
	return nil
}

func filesBySpecies(flag, kind string, values []string) (map[string]string, error) {
	files := map[string]string{}
	for _, value := range values {
		species, file, err := splitAssignment(flag, "SPECIES=FILE", value)
		if err != nil {
			return nil, err
		}
		if files[species] != "" {
			return nil, usageErrorf("%q has two %s files; join them into one", species, kind)
		}
		files[species] = file
	}
	return files, nil
}
