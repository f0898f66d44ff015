package wording

import (
	"slices"
	"testing"
)

func TestWarningsStandOut(t *testing.T) {
	var got []string
	for _, notice := range Brief([]string{"a: left out 1 loop", "a: warning: odd", "b: left out 2 loops", "warning: odder"}, "set s", "see them there") {
		got = append(got, Labelled(notice))
	}
	want := []string{"note: reading set s gave 2 routine notices, such as of rows left out; see them there", "warning: a: odd", "warning: odder"}
	if !slices.Equal(got, want) {
		t.Errorf("got %q, want %q", got, want)
	}
}
