package tabular

import (
	"errors"
	"fmt"
	"regexp"
	"strings"
	"unicode"
	"unicode/utf8"

	"golang.org/x/text/unicode/norm"

	"github.com/nabench/nabench/harness/internal/text/wording"
)

// MaxNameBytes is the longest that a name may be.
const MaxNameBytes = 4096

// Names numbers names in order of appearance.
type Names struct {
	List    []string
	numbers map[string]int32
}

// Add returns the number of a name, checking it if it is new.
func (l *Names) Add(name string) (int32, error) {
	if number, known := l.numbers[name]; known {
		return number, nil
	}
	if err := CheckName(name); err != nil {
		return 0, err
	}
	// The same accented letter can be typed in two ways.
	if composed := norm.NFC.String(name); composed != name {
		if number, known := l.numbers[composed]; known {
			return number, nil
		}
		name = composed
	}
	if l.numbers == nil {
		l.numbers = map[string]int32{}
	}
	name = strings.Clone(name) // or it would keep its whole line alive
	l.numbers[name] = int32(len(l.List))
	l.List = append(l.List, name)
	return l.numbers[name], nil
}

// AddPair adds both names or, if one is bad, neither.
func (l *Names) AddPair(first, second string) (u, v int32, err error) {
	if !l.Has(second) {
		err = CheckName(second)
	}
	if err == nil {
		u, err = l.Add(first)
	}
	if err == nil {
		v, err = l.Add(second)
	}
	return u, v, err
}

// Has reports whether a name has been added.
func (l *Names) Has(name string) bool {
	_, known := l.numbers[name]
	return known
}

// CheckName refuses what cannot be a name.
func CheckName(name string) error {
	switch {
	case name == "" || name == "-":
		return errors.New("a name is missing; fill it in or remove the row")
	case len(name) > MaxNameBytes:
		return fmt.Errorf("the name %.40q… is longer than the limit of %d bytes; check the file's delimiters", name, MaxNameBytes)
	case !utf8.ValidString(name):
		return fmt.Errorf("the name %q is in an unknown encoding; save the file as UTF-8", name)
	case strings.ContainsFunc(name, unicode.IsControl):
		return fmt.Errorf("the name %q holds a tab, line break or control character; remove it, and use one delimiter throughout", name)
	}
	return nil
}

const (
	months            = `(jan|feb|mar|mär|mrz|apr|may|mai|jun|jul|aug|sept?|oct|okt|nov|dec|dez)`
	spreadsheetErrors = `#N/A|#REF!|#NAME\?|#VALUE!|#DIV/0!|#NUM!`
)

var (
	dateName = regexp.MustCompile(`(?i)^(\d{1,2}[-. ]+` + months + `([-. ]+\d{2,4})?|` + months + `[- ]\d{2}|` +
		`\d{1,2}[/.]\d{1,2}[/.](\d\d|\d{4})|\d{4}-\d\d-\d\d( 00:00:00)?|\d[.,]\d+E\+\d+|\d+[.,]0|\d{1,3}([, \x{a0}]\d{3})+)$`)
	missingName      = regexp.MustCompile(`^(NA|N/A|NaN|nan|null|NULL|None|` + spreadsheetErrors + `)$`)
	spreadsheetError = regexp.MustCompile(`^(` + spreadsheetErrors + `)`)
)

// IsMissing reports whether a cell stands for no value.
func IsMissing(cell string) bool {
	return cell == "" || cell == "-" || len(cell) <= len("#VALUE!") && strings.IndexByte("Nn#", cell[0]) >= 0 && missingName.MatchString(cell)
}

// WarnOfSpoilt warns of names that a spreadsheet or a failed look-up made.
func (n *Notes) WarnOfSpoilt(names []string) {
	var dates, missing []string
	for _, name := range names {
		switch {
		case strings.ContainsAny(name, "-./ ,\u00a0") && dateName.MatchString(name):
			dates = append(dates, name)
		case IsMissing(name):
			missing = append(missing, name)
		}
	}
	if len(dates) > 0 {
		n.Warnf("a spreadsheet may have turned %s into dates or numbers (%s), as it does OCT1 and SEPT2; restore them, and import the column as text",
			wording.Count(len(dates), "gene name"), wording.Examples(dates))
	}
	if len(missing) > 0 {
		n.Warnf("%s read as a name; if it marks a missing value, remove those rows", wording.Examples(missing))
	}
}
