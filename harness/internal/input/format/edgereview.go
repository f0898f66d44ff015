package format

import (
	"regexp"
	"slices"
	"strings"
)

// reviewHeader judges a header again once every name is known, since SRC, TF
// and ID1 are genes as well as headings.
func (b *graphBuilder) reviewHeader(t *table, from, to string) error {
	usual := hasEnds([]string{from, to})
	switch isNode := b.nodes.has(from) || b.nodes.has(to); {
	case usual && plainHeading.MatchString(columnKey(from)):
	case isNode && t.titled:
		return t.Errorf(0, "cannot tell whether the row of %q and %q is a header or an edge; start the title and header lines with #, or set header = false", from, to)
	case isNode:
		return b.addEdge(0, from, to)
	case !usual || from == strings.ToUpper(from):
		b.noticef("the row of %q and %q was read as a header; if it is an edge, set header = false", from, to)
	}
	return nil
}

// firstEdgeStandsAlone reports whether the first row's names occur in no other.
func (b *graphBuilder) firstEdgeStandsAlone() bool {
	if len(b.edges) < 2 || b.edges[0].U == b.edges[0].V {
		return false
	}
	for _, e := range b.edges[1:] {
		if min(e.U, e.V) < 2 {
			return false
		}
	}
	return true
}

var (
	lowerCaseWord = regexp.MustCompile(`\p{Ll}{3}`)
	wordsOnly     = regexp.MustCompile(`^[\pL _-]+[12]?$`)
)

// judgeLoneFirstEdge deals with a header in words that we do not know. If it
// is spelled like no other name, only the user can tell.
func (b *graphBuilder) judgeLoneFirstEdge(line int) error {
	first, others := b.nodes.names[:2], b.nodes.names[2:]
	wordy := func(name string) bool { return wordsOnly.MatchString(name) && lowerCaseWord.MatchString(name) }
	numbered := func(name string) bool { return strings.ContainsAny(name, "12") }
	asHeadings := !slices.ContainsFunc(first, numbered) || strings.TrimSuffix(first[0], "1") == strings.TrimSuffix(first[1], "2")
	if asHeadings && all(first, wordy) && !slices.ContainsFunc(others, lowerCaseWord.MatchString) {
		return b.file.Errorf(line, "%q and %q look like a header and occur nowhere else; start the line with # if so, or set header = true or header = false in set.toml", first[0], first[1])
	}
	b.noticef("line %d was read as an edge, though %q and %q occur nowhere else; if it is a header, start it with # or set header = true", line, first[0], first[1])
	return nil
}
