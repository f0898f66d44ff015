package format

import (
	"fmt"
	"slices"
)

const maxSTRINGScore = 1000

// isSTRINGHeader accepts the links and actions files and the website's export.
func isSTRINGHeader(cells []string) bool {
	return findColumn(cells, "protein1", "node1") == 0 && findColumn(cells, "combinedscore") > 1 ||
		findColumn(cells, "itemida") == 0 && findColumn(cells, "score") > 1
}

func (b *graphBuilder) readSTRING(t *table, minScore float64) error {
	if !(minScore == 0 || minScore > 1 && minScore <= maxSTRINGScore) {
		return &OptionError{"min_score", fmt.Sprintf("cannot be %g; use STRING's scale of 0 to 1000, on which 0.7 is 700", minScore)}
	}
	header := t.findHeader(isSTRINGHeader)
	column := findColumn(header, "combinedscore", "score")
	if header == nil {
		column = max(t.width-1, 2)
	}
	// The website's export gives scores from 0 to 1.
	scale := float64(maxSTRINGScore)
	if slices.ContainsFunc(t.sample, func(r row) bool { score, _ := parseNumber(r.cell(column)); return score > 1 }) {
		scale = 1
	}
	numbers := numberReader{file: t.Reader}
	tooLow := fmt.Sprintf("with a score below %g", minScore)
	for r, ok := t.next(); ok; r, ok = t.next() {
		score, err := numbers.read(r, column, "a score")
		switch {
		case err != nil:
			return err
		case score < 0 || score*scale > maxSTRINGScore:
			return t.Errorf(r.line, "the score %s is off the scale of the rows above; use 0 to 1000, or 0 to 1, throughout", r.cell(column))
		case score < minScore/scale:
			b.leftOut.Add(tooLow)
			continue
		}
		if err := b.addEdge(r.line, r.cell(0), r.cell(1)); err != nil {
			return err
		}
	}
	if minScore == 0 {
		b.noticef("every link was kept, whatever its score; min_score = 700 in set.toml keeps those of high confidence")
	}
	if mode := findColumn(header, "mode"); mode >= 0 {
		b.noticef("every mode of action counts as an edge")
	}
	return numbers.finish()
}
