package wording

import (
	"fmt"
	"slices"
	"strings"
)

// A notice is a warning if it holds this mark at its start or after its
// subject. Any other is routine.
const warningMark = "warning: "

// IsWarning reports whether a notice tells of something that may be wrong.
func IsWarning(notice string) bool {
	return strings.HasPrefix(notice, warningMark) || strings.Contains(notice, ": "+warningMark)
}

// Labelled returns a notice as a line that starts with "warning:" or "note:".
func Labelled(notice string) string {
	if IsWarning(notice) {
		return warningMark + strings.Replace(notice, warningMark, "", 1)
	}
	return "note: " + notice
}

// Split separates warnings from routine notices.
func Split(notices []string) (warnings, routine []string) {
	for _, notice := range notices {
		if IsWarning(notice) {
			warnings = append(warnings, notice)
		} else {
			routine = append(routine, notice)
		}
	}
	return warnings, routine
}

// Brief returns the warnings, after one line that stands for the routine
// notices of reading subject and says where they are shown.
func Brief(notices []string, subject, shownBy string) []string {
	warnings, routine := Split(notices)
	if len(routine) > 1 {
		routine = []string{fmt.Sprintf("reading %s gave %d routine notices, such as of rows left out; %s", subject, len(routine), shownBy)}
	}
	return slices.Concat(routine, warnings)
}
