package format

import (
	"regexp"
	"slices"
	"strings"
)

const (
	endWords = `source|target|src|dst|tgt|dest|destination|from|to|bait|prey|head|tail|start|end|query|subject|left|right|first|second|` +
		`node|vertex|protein|prot|gene|interactor|partner|item|symbol|name|id|orf|uniprot|uniprotkb|entrez|ensembl|accession|` +
		`official|preferred|systematic|locus|network|species|column|col|string|regulator|tf`
)

var (
	// endHeading matches the columnKey of "source", "Protein A" or "node1_id".
	endHeading = regexp.MustCompile(`^((` + endWords + `)s?[ab12]?)+$`)
	// plainHeading has no number or letter, so it is no made-up node name.
	plainHeading = regexp.MustCompile(`^(` + endWords + `)+$`)
	// shortHeadings are pairs that are headers only if no node is so named.
	shortHeadings = []string{"v1 v2", "x1 x2", "p1 p2", "u v", "x y", "i j"}
	opposites     = [][2]string{
		{"source", "target"}, {"from", "to"}, {"src", "dst"}, {"src", "tgt"}, {"source", "destination"},
		{"bait", "prey"}, {"head", "tail"}, {"start", "end"}, {"query", "subject"}, {"1", "2"}, {"a", "b"},
	}
)

// endColumns finds two headings that differ as the ends of an edge do.
func endColumns(header []string) (from, to int, found bool) {
	const maxColumns, maxHeadingBytes = 100, 100
	keys := make([]string, min(len(header), maxColumns))
	for i := range keys {
		keys[i] = columnKey(header[i])
	}
	for i, key := range keys {
		if len(key) > maxHeadingBytes || !endHeading.MatchString(key) {
			continue
		}
		for _, pair := range opposites {
			for at := range key {
				if rest, ok := strings.CutPrefix(key[at:], pair[0]); ok {
					if j := slices.Index(keys, key[:at]+pair[1]+rest); j >= 0 {
						return min(i, j), max(i, j), true
					}
				}
			}
		}
	}
	return 0, 0, false
}

// edgeHeader skips an edge list's title and header, and returns the header.
func edgeHeader(t *table, declared *bool) []string {
	if declared != nil && !*declared {
		return nil
	}
	// Only rows that are no edges may be passed over as a title.
	for _, r := range t.sample[:min(len(t.sample), maxTitleRows)] {
		if isEdgeHeader(t, r) {
			return t.findHeader(func(cells []string) bool { return slices.Equal(cells, r.cells) })
		}
		if len(r.cells) >= 2 && recurs(t, r) {
			break
		}
	}
	t.skipTitleAbove(func(r row) bool {
		return !isTitle(t, r) || declared != nil && len(r.cells) >= 2 && len(r.cells) == t.width
	})
	if len(t.sample) > 0 && (declared != nil || headsNumbers(t.sample)) {
		return t.findHeader(func([]string) bool { return true })
	}
	for _, comment := range slices.Backward(t.preamble) {
		if _, _, named := endColumns(comment.cells); named && len(comment.cells) == t.width {
			return comment.cells
		}
	}
	return nil
}

func isEdgeHeader(t *table, r row) bool {
	if len(r.cells) < 2 || t.delimiter == ' ' && len(r.cells) > 2*t.width {
		return false
	}
	from, to, named := endColumns(r.cells)
	if !named {
		from, to = 0, 1
	} else if t.delimiter == ' ' && len(r.cells) > t.width {
		return false // a sentence with "from" and "to"
	}
	first, second := columnKey(r.cells[from]), columnKey(r.cells[to])
	if plainHeading.MatchString(first) && plainHeading.MatchString(second) && (named || !recurs(t, r)) {
		return true
	}
	if !slices.Contains(shortHeadings, first+" "+second) && (!endHeading.MatchString(first) || !endHeading.MatchString(second)) {
		return false
	}
	// Among names such as node3 and node4, "node1 node2" is an edge.
	stem := strings.TrimRight(first, "ab12")
	return len(t.sample) > 1 && !slices.ContainsFunc(t.sample, func(other row) bool {
		alike := func(cell string) bool {
			suffix, found := strings.CutPrefix(columnKey(cell), stem)
			return found && (len(suffix) <= 1 || isNumber(suffix)) || cell == r.cells[to] || len(first) == 1 && len(cell) == 1 && !isNumber(cell)
		}
		return !slices.Equal(other.cells, r.cells) && (alike(other.cell(from)) || alike(other.cell(to)))
	})
}

// recurs reports whether one of a row's first two cells is also among those of
// a different row.
func recurs(t *table, r row) bool {
	ends := r.cells[:min(len(r.cells), 2)]
	return slices.ContainsFunc(t.sample, func(other row) bool {
		return !slices.Equal(other.cells, r.cells) && (slices.Contains(ends, other.cell(0)) || slices.Contains(ends, other.cell(1)))
	})
}

// isTitle reports whether a leading row is shaped unlike the table below it.
func isTitle(t *table, r row) bool {
	if recurs(t, r) {
		return false
	}
	if len(r.cells) == 1 {
		return len(strings.Fields(r.cells[0])) != t.width || t.delimiter != '\t' || !recurs(t, row{cells: strings.Fields(r.cells[0])})
	}
	if t.delimiter == ' ' {
		return len(r.cells) != t.width && !isNumber(r.cell(2)) && (len(r.cells) > 2 || !all(r.cells, isNumber))
	}
	// A title may hold the delimiter, but has spaces where names have none.
	spaced := 0
	for _, other := range t.sample {
		if strings.Contains(other.cell(0)+other.cell(1), " ") {
			spaced++
		}
	}
	return strings.Count(r.cells[0]+r.cells[1], " ") > 1 && spaced <= maxTitleRows && 2*spaced < len(t.sample)
}

// headsNumbers reports whether the first row has only words, one of them above
// a column of numbers.
func headsNumbers(rows []row) bool {
	first, rest := rows[0], rows[1:]
	if len(rest) == 0 || slices.ContainsFunc(first.cells, isNumber) {
		return false
	}
	if slices.ContainsFunc(rest, func(r row) bool {
		return !slices.Equal(r.cells, first.cells) && (slices.Contains(r.cells, first.cell(0)) || slices.Contains(r.cells, first.cell(1)))
	}) {
		return false
	}
	for column, heading := range first.cells {
		numeric := all(rest, func(r row) bool { return isNumber(r.cell(column)) || r.cell(column) == heading })
		if numeric && heading != "" && heading != "-" && !missingName.MatchString(heading) {
			return true
		}
	}
	return false
}
