package alignfile

import (
	"regexp"
	"slices"
	"strings"

	"github.com/nabench/nabench/harness/internal/input/format/tabular"
)

// otherHeading matches the key of a column beside the names.
var otherHeading = regexp.MustCompile(`^(|.*score|weight|sim|similarity|index|idx|rank|row|no|(cluster|group|pair)(id)?)$`)

// findHeader skips the title and header. If the header names the networks, it
// returns the column of each.
func (f *foreignFile) findHeader() (columns []int) {
	if f.FindGivenHeader(); f.Header != nil {
		return nil
	}
	for i, r := range f.Top() {
		// The networks' names may be node names too, but not twice in a column.
		repeated := slices.ContainsFunc(f.Sample[i+1:], func(below tabular.Row) bool { return below.Cell(0) == r.Cell(0) })
		exact := tabular.All(r.Cells, func(cell string) bool { return networkNamed(f.networks, cell) >= 0 })
		hasNode := slices.ContainsFunc(r.Cells, f.namesNode)
		if f.headedColumns(r.Cells) != nil && (!hasNode && len(r.Cells) <= max(f.Width, len(f.networks)) || exact && (repeated || !tabular.All(r.Cells, f.namesNode))) {
			f.TakeHeader(r)
			return f.headedColumns(f.Header)
		}
		if hasNode {
			break
		}
	}
	// A first row of unknown names must stay an error, so only headings, counts
	// and sentences are passed over.
	f.SkipTitleAbove(func(r tabular.Row) bool {
		words := strings.Fields(strings.Join(r.Cells, " "))
		sentence := len(words) > len(r.Cells) && len(r.Cells) < f.Width || len(words) > max(f.Width, len(f.networks))
		count := len(r.Cells) == 1 && f.Width > 1 && tabular.IsWhole(r.Cells[0])
		return slices.ContainsFunc(r.Cells, f.namesNode) || slices.ContainsFunc(words, f.namesNode) || !sentence && !count && !isHeading(r)
	})
	if f.Width > len(f.networks) && len(f.Sample) > 0 && !slices.ContainsFunc(f.Sample[0].Cells, f.namesNode) {
		if f.FindFrameHeader(); f.HeadsNumbers() {
			f.TakeHeader(f.Sample[0])
		}
	}
	for _, comment := range slices.Backward(f.Preamble) {
		if columns := f.headedColumns(comment.Cells); columns != nil && (len(comment.Cells) == len(f.networks) || len(comment.Cells) == f.Width && f.isOrIsBesideNames(comment)) {
			f.SetHeader(comment.Cells)
			return columns
		}
	}
	return nil
}

func isHeading(r tabular.Row) bool {
	return tabular.All(r.Cells, func(cell string) bool {
		return tabular.EndHeading.MatchString(tabular.HeadingKey(cell)) || otherHeading.MatchString(tabular.HeadingKey(cell))
	})
}

// isOrIsBesideNames tells a comment that heads columns from a sentence about
// the networks.
func (f *foreignFile) isOrIsBesideNames(comment tabular.Row) bool {
	return tabular.All(comment.Cells, func(cell string) bool {
		return networkNamed(f.networks, cell) >= 0 || otherHeading.MatchString(tabular.HeadingKey(cell))
	})
}

// headedColumns returns the column of each network, or nil unless each has one
// heading: its name, in any case, or such as "yeast_gene".
func (f *foreignFile) headedColumns(header []string) (columns []int) {
	const distinctive = 3 // "Protein A" need not be of network A
	for _, n := range f.networks {
		column := slices.Index(header, n.Name)
		if column < 0 {
			column = slices.IndexFunc(header, func(heading string) bool {
				before, after, found := strings.Cut(tabular.HeadingKey(heading), tabular.HeadingKey(n.Name))
				return strings.EqualFold(heading, n.Name) || found && len(tabular.HeadingKey(n.Name)) >= distinctive && tabular.PlainHeading.MatchString(before+after)
			})
		}
		if column < 0 || slices.Contains(columns, column) {
			return nil
		}
		columns = append(columns, column)
	}
	return columns
}
