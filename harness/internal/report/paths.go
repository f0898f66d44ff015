package report

import (
	"regexp"
	"strings"

	"github.com/nabench/nabench/harness/internal/report/page"
)

// directories matches an absolute path up to its last name. A folder's name may
// be up to three words, if the first does not look like the path's end.
var directories = regexp.MustCompile(`(^|[\s"'` + "`" + `(\[{<>=,;:]|file://)/(?:(?:[^/\s"'.:,;]+(?: [^/\s"':,;]+){1,2}|[^/\s"':,;<>]+)/)+`)

// withoutPaths cuts absolute paths down to their last name. Reports are shared,
// and causes and notices quote the paths of the machine that made them.
func withoutPaths(text string) string {
	if strings.Count(text, "/") < 2 {
		return text
	}
	return directories.ReplaceAllString(text, "$1…/")
}

// removePaths does so in all texts of the blocks. Tables have it done as they are filled.
func removePaths(blocks []page.Block) {
	for i := range blocks {
		b := &blocks[i]
		b.Text, b.Absent, b.Code = withoutPaths(b.Text), withoutPaths(b.Absent), withoutPaths(b.Code)
		b.Heading, b.Lead = withoutPaths(b.Heading), withoutPaths(b.Lead)
		b.Notes = each(b.Notes, func(n page.Note) page.Note {
			return page.Note{Topic: n.Topic, Text: withoutPaths(n.Text), Details: each(n.Details, withoutPaths)}
		})
		removePaths(b.Blocks)
		removePaths(b.Tiles)
	}
}
