package graphfile

import (
	"regexp"
	"slices"
	"strings"

	"github.com/nabench/nabench/harness/internal/input/format/tabular"
	"github.com/nabench/nabench/harness/internal/text/wording"
)

// reviewHeader judges a header again once every name is known, since SRC, TF
// and ID1 are genes as well as headings.
func (b *builder) reviewHeader(t *tabular.Table, from, to string) error {
	headings := tabular.EndHeading.MatchString(tabular.HeadingKey(from)) && tabular.HasEnds([]string{from, to})
	given := !tabular.All(t.GivenColumns(), tabular.IsWhole)
	switch isNode := b.nodes.Has(from) || b.nodes.Has(to); {
	case given, t.HeaderInComment, t.FirstColumn(2) > 0, headings && tabular.PlainHeading.MatchString(tabular.HeadingKey(from)):
	case isNode && t.Titled:
		return t.Errorf(0, "cannot tell whether the row of %q and %q is a header or an edge; start the title and header lines with #, or set header = false", from, to)
	case isNode:
		if err := b.addEdge(from, to); err != nil {
			return t.Errorf(0, "in the first row, %w", err)
		}
	case !headings || from == strings.ToUpper(from):
		b.Notef("the row of %q and %q was read as a header; if it is an edge, set header = false", from, to)
	}
	return nil
}

var (
	lowerCaseWord = regexp.MustCompile(`\p{Ll}{3}`)
	wordsOnly     = regexp.MustCompile(`^[\pL _-]+[12]?$`)
)

// reviewFirstEdge deals with a header in words that we do not know, whose names
// occur nowhere else. If they are spelled like no other name, only the user can
// tell.
func (b *builder) reviewFirstEdge(t *tabular.Table, line int, from, to string) error {
	first := []string{from, to}
	isFirst := func(name string) bool { return slices.Contains(first, name) }
	touching := func(names ...string) (edges int) {
		for _, e := range b.edges {
			if slices.Contains(names, b.nodes.List[e.U]) || slices.Contains(names, b.nodes.List[e.V]) {
				edges++
			}
		}
		return edges
	}
	if len(b.edges) < 2 || from == to || !tabular.All(first, b.nodes.Has) {
		return nil
	}
	others := slices.DeleteFunc(slices.Clone(b.nodes.List), isFirst)
	if touching(first...) > 1 {
		switch numbered := len(others) > 2 && tabular.All(others, tabular.IsNumber); {
		case numbered && !tabular.All(first, tabular.IsNumber):
			b.Warnf("line %d was read as an edge, though it has the only name that is no number; start it with # if it is none", line)
		case numbered && t.Delimiter != tabular.Blanks && tabular.CountsFromZero(first) && touching(from) == 1:
			b.Warnf(`line %d was read as an edge, though "0" occurs nowhere else and pandas heads columns so; set header = true if it is a header, or header = false if not`, line)
		}
		return nil
	}
	wordy := func(name string) bool { return wordsOnly.MatchString(name) && lowerCaseWord.MatchString(name) }
	numbered := func(name string) bool { return strings.ContainsAny(name, "12") }
	asHeadings := !slices.ContainsFunc(first, numbered) || strings.TrimSuffix(from, "1") == strings.TrimSuffix(to, "2")
	if asHeadings && tabular.All(first, wordy) && !slices.ContainsFunc(others, lowerCaseWord.MatchString) {
		return b.file.Errorf(line, "%q and %q look like a header and occur nowhere else; start the line with # if so, or set header = true or header = false in set.toml", from, to)
	}
	b.Warnf("line %d was read as an edge, though %q and %q occur nowhere else; set header = true if it is a header, or header = false if not", line, from, to)
	return nil
}

// reviewNames warns of names that are probably not what the user meant.
func (b *builder) reviewNames(names []string) {
	var variants, lists []string
	spelling := make(map[string]string, len(names))
	for _, name := range names {
		if other, seen := spelling[strings.ToUpper(name)]; seen {
			variants = append(variants, other+" and "+name)
		}
		spelling[strings.ToUpper(name)] = name
		items := strings.FieldsFunc(name, func(r rune) bool { return strings.ContainsRune("|;, ", r) })
		if len(items) > 1 && tabular.Share(items, b.nodes.Has) > 0.5 {
			lists = append(lists, name)
		}
	}
	if len(variants) > 0 {
		b.Warnf("%s of names differ only in case and were kept apart (%s); if they are one gene, spell it one way", wording.Count(len(variants), "pair"), wording.Examples(variants))
	}
	if len(lists) > 0 {
		b.Warnf(`%s read as one node each, but list other nodes (%s); give one pair a row, or set format = "adjacency"`, wording.Count(len(lists), "cell"), wording.Examples(lists))
	}
	b.WarnOfSpoilt(names)
}
