package table

import (
	"slices"
	"strings"
)

// separators may stand between the items of a cell, likeliest first.
var separators = []string{"|", ";", ",", " "}

// SplitList returns the items of a cell. The separator "" leaves it whole.
func SplitList(cell, separator string) []string {
	if IsMissing(cell) {
		return nil
	}
	if separator == "" {
		return []string{cell}
	}
	items := strings.Split(cell, separator)
	for i := range items {
		items[i] = Trim(items[i])
	}
	return slices.DeleteFunc(items, IsMissing)
}

// Separator returns what separates the items if the column's cells are lists,
// or "". An item is known to be one if isItem, which may be nil, says so.
func (c *Column) Separator(isItem func(string) bool) string {
	for _, separator := range separators {
		var items []string
		lengths, mixed := map[int]bool{}, false
		for _, cell := range c.Values {
			list := SplitList(cell, separator)
			if lengths[len(list)] = true; len(list) > 1 && (isItem == nil || !isItem(cell)) {
				items = append(items, list...)
				// ARG5,6 and "type 2" are no lists.
				mixed = mixed || slices.ContainsFunc(list, IsNumber) && !All(list, IsNumber)
			}
		}
		known := Share(items, func(item string) bool { return c.Has(item) || isItem != nil && isItem(item) })
		ids := Share(items, func(item string) bool {
			return !strings.Contains(item, " ") && (separator != " " || strings.ContainsAny(item, "0123456789"))
		})
		// Cells of one length, as sp|P12345|NAME, are records and not lists.
		ragged := len(lengths) > 1 || separator == " " && All(items, IsWhole)
		marked := separator == "|" || separator == ";"
		if len(items) > 0 && (known >= 0.75 || ragged && (marked || ids >= 0.9 && !mixed)) {
			return separator
		}
	}
	return ""
}

// Items returns the distinct items of the column's cells.
func (c *Column) Items(separator string) []string {
	var items []string
	for _, cell := range c.Values {
		items = append(items, SplitList(cell, separator)...)
	}
	slices.Sort(items)
	return slices.Compact(items)
}
