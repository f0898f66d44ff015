package format

import (
	"errors"
	"slices"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/nabench/nabench/internal/textfile"
)

// refused reports whether there is an error, which must name the file or a key.
func refused(t *testing.T, err error) bool {
	t.Helper()
	if _, isOption := errors.AsType[*OptionError](err); err != nil && !isOption && !strings.HasPrefix(err.Error(), "f:") {
		t.Errorf("the error names no file: %v", err)
	}
	return err != nil
}

// checkNetwork writes whatever was read as an edge list, and reads that back.
func checkNetwork(t *testing.T, text string) {
	_, _ = parseText(func(r *textfile.Reader, _ struct{}) (string, error) { return Kind(r), nil }, text, struct{}{})
	n, err := parseText(ParseNetwork, text, NetworkOptions{})
	if refused(t, err) {
		return
	}
	edgeList := "source\ttarget\n"
	for _, name := range n.Names {
		edgeList += Quote(name) + "\t" + Quote(name) + "\n"
	}
	for _, e := range n.Graph.Edges() {
		edgeList += Quote(n.Names[e.U]) + "\t" + Quote(n.Names[e.V]) + "\n"
	}
	again, err := parseText(ParseNetwork, edgeList, NetworkOptions{Format: "edges", Delimiter: "tab"})
	if err != nil || !slices.Equal(again.Names, n.Names) || !slices.Equal(again.Graph.Edges(), n.Graph.Edges()) {
		t.Errorf("%q came back as %+v, %v", edgeList, again, err)
	}
}

func FuzzNetworkTable(f *testing.F) {
	tab, mitab := evidenceFiles()
	for _, text := range append([]string{tab, mitab}, triangleEdgeLists...) {
		f.Add(text)
	}
	for text, format := range triangleFiles {
		if format == "sif" || format == "string" {
			f.Add(text)
		}
	}
	f.Fuzz(checkNetwork)
}

func FuzzNetworkMarkup(f *testing.F) {
	for text, format := range triangleFiles {
		if format != "sif" && format != "string" {
			f.Add(text)
		}
	}
	f.Fuzz(checkNetwork)
}

func FuzzAnnotations(f *testing.F) {
	for _, text := range annotationFiles() {
		f.Add(text)
	}
	f.Add("a GO:0000001 GO:0008150\nb t\n")
	f.Fuzz(func(t *testing.T, text string) {
		a, err := parseText(ParseAnnotations, text, AnnotationOptions{})
		if refused(t, err) {
			return
		}
		for _, p := range a.Proteins {
			if p.ID == "" || !slices.IsSorted(p.Terms) || slices.Contains(p.Terms, "") || slices.Contains(p.Terms, rootTerms[0]) {
				t.Errorf("got %+v", p)
			}
		}
	})
}

func FuzzHits(f *testing.F) {
	for _, text := range []string{blast6, blast7, hitTable, "a;x;1,5e-20\nb;y;0\n"} {
		f.Add(text)
	}
	f.Fuzz(func(t *testing.T, text string) {
		file, err := parseText(ParseHits, text, HitOptions{})
		if refused(t, err) {
			return
		}
		for _, hit := range file.Hits.Rows {
			if int(max(hit.Query, hit.Subject)) >= len(file.IDs) || !(min(hit.EValue, hit.BitScore) >= 0) || !file.Hits.HasEValue && !file.Hits.HasBitScore {
				t.Errorf("got %+v in %+v", hit, file)
			}
		}
	})
}

func FuzzAlignment(f *testing.F) {
	for _, text := range []string{"fly:f1\tworm:w1\nfly:far\tworm:both\n", "My title\nworm,fly\nboth,twin\n-,f1\n", "f1 w1 y1\ny2 f2\n"} {
		f.Add(text)
	}
	f.Fuzz(func(t *testing.T, text string) {
		for _, count := range []int{2, 3} {
			networks := threeNetworks[:count]
			a, _, err := parseAlignment([]byte(text), "f", networks)
			if refused(t, err) {
				continue
			}
			if again, err := ReadNativeAlignment(strings.NewReader(spellAlignment(t, networks, a)), "f", networks); err != nil || !cmp.Equal(a, again) {
				t.Errorf("%v came back as %v, %v", a, again, err)
			}
		}
	})
}

func FuzzFASTA(f *testing.F) {
	f.Add(proteins)
	f.Fuzz(func(t *testing.T, text string) {
		sequences, err := readFASTA(text)
		if refused(t, err) {
			return
		}
		for _, s := range sequences {
			if s.ID == "" || len(s.Residues) == 0 || slices.Min(s.Residues) < 'A' || slices.Max(s.Residues) > 'Z' {
				t.Errorf("got %q", s)
			}
		}
	})
}
