package format

import (
	"slices"

	"github.com/nabench/nabench/harness/internal/text/wording"
	"github.com/nabench/nabench/harness/network"
	"github.com/nabench/nabench/internal/textfile"
)

// HitOptions are the keys of a [[sequence]] that say how to read its file.
type HitOptions struct {
	// Value says what a bare third column is: "evalue" or "score".
	Value string `toml:"value,omitempty"`
	// Columns names the columns of a file without a header, as -outfmt does:
	// "qseqid sseqid evalue".
	Columns string `toml:"columns,omitempty"`
}

// A HitFile is the content of a sequence similarity file.
type HitFile struct {
	Format string
	// IDs holds the sequence ids as written, in order of appearance.
	IDs []string
	// Hits refers to IDs by position. It is in the file's order and may have
	// several rows a pair.
	Hits    network.Hits
	Notices []string
}

// ReadHits reads BLAST or DIAMOND tabular output, or a table of two ids and a
// value.
func ReadHits(path string, options HitOptions) (*HitFile, error) {
	r, err := textfile.Open(path)
	if err != nil {
		return nil, err
	}
	defer r.Close()
	return ParseHits(r, options)
}

// ParseHits is ReadHits for a file that is already open.
func ParseHits(r *textfile.Reader, options HitOptions) (*HitFile, error) {
	if err := checkChoice("value", options.Value, "evalue", "score"); err != nil {
		return nil, err
	}
	t := newTable(r, 0)
	layout, err := findHitLayout(t, options)
	if err != nil {
		return nil, err
	}
	var changed error
	t.onComment = func(line textfile.Line) {
		if fields := blastFields(line.Text); fields != nil && changed == nil && layoutOf(layout.format, fields) != layout && options.Columns == "" {
			changed = t.Errorf(line.Number, "the columns change here; give each search's output as a file of its own")
		}
	}
	reader := hitReader{table: t, layout: layout, eValues: numberReader{file: r}, scores: numberReader{file: r}}
	hits := network.Hits{HasEValue: layout.eValue >= 0, HasBitScore: layout.score >= 0}
	for line, ok := t.next(); ok && changed == nil; line, ok = t.next() {
		hit, err := reader.parse(line)
		if err != nil {
			return nil, err
		}
		hits.Rows = append(hits.Rows, hit)
	}
	for _, err := range []error{r.Err(), changed, reader.eValues.finish(), reader.scores.finish(), t.checkComments(reader.ids.has)} {
		if err != nil {
			return nil, err
		}
	}
	if layout.undecided && len(hits.Rows) > 0 {
		if hits, err = decideValue(t, hits); err != nil {
			return nil, err
		}
	}
	notices := slices.Concat(t.notices, suspectNames(reader.ids.names))
	return &HitFile{layout.format, reader.ids.names, hits, wording.About(r.Name(), notices)}, nil
}

type hitReader struct {
	table           *table
	layout          hitLayout
	ids             nameList
	eValues, scores numberReader
}

func (h *hitReader) parse(r row) (hit network.Hit, err error) {
	if l := h.layout; l.width > 0 && len(r.cells) != l.width {
		return hit, h.table.Errorf(r.line, "the row has %d columns but should have %d; complete or remove it, and quote cells that hold the delimiter", len(r.cells), l.width)
	}
	if hit.Query, err = h.ids.add(r.cell(h.layout.query)); err == nil {
		hit.Subject, err = h.ids.add(r.cell(h.layout.subject))
	}
	if err != nil {
		return hit, h.table.Errorf(r.line, "%w", err)
	}
	if hit.EValue, err = h.value(&h.eValues, r, h.layout.eValue, "an E-value"); err != nil {
		return hit, err
	}
	hit.BitScore, err = h.value(&h.scores, r, h.layout.score, "a score")
	return hit, err
}

func (h *hitReader) value(numbers *numberReader, r row, column int, what string) (float64, error) {
	if column < 0 {
		return 0, nil
	}
	value, err := numbers.read(r, column, what)
	if value < 0 {
		return 0, h.table.Errorf(r.line, "%s cannot be negative (%s); give E-values or bit scores, not their logarithms", what, r.cell(column))
	}
	return value, err
}

// decideValue settles whether a bare column, read as scores, holds E-values.
// Only E-values come below 1e-10, and searches report none above 10 by default.
func decideValue(t *table, hits network.Hits) (network.Hits, error) {
	const tinyEValue, usualLargestEValue, leastUsualScore = 1e-10, 10, 1e-3
	values := make([]float64, len(hits.Rows))
	for i, hit := range hits.Rows {
		values[i] = hit.BitScore
	}
	slices.Sort(values)
	median := values[len(values)/2]
	least := values[max(0, slices.IndexFunc(values, func(v float64) bool { return v > 0 }))]
	switch {
	case least > 0 && least < tinyEValue && median <= usualLargestEValue:
		t.noticef(`read the third column as E-values, since it goes down to %g; set value = "score" if that is wrong`, least)
		for i := range hits.Rows {
			hits.Rows[i].EValue, hits.Rows[i].BitScore = hits.Rows[i].BitScore, 0
		}
		hits.HasEValue, hits.HasBitScore = true, false
	case least >= leastUsualScore && median > usualLargestEValue:
		t.noticef(`read the third column as scores, higher being better, since its median is %g; set value = "evalue" if that is wrong`, median)
	default:
		return hits, t.Errorf(0, `the third column (%g to %g) could hold E-values or scores; set value = "evalue" or value = "score" in its [[sequence]], or add the header "query subject evalue" or "query subject score"`,
			values[0], values[len(values)-1])
	}
	return hits, nil
}
