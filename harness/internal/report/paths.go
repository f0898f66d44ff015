package report

import (
	"regexp"
	"strings"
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
