package main

import (
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"
)

func write(t *testing.T, text string, path ...string) {
	t.Helper()
	file := filepath.Join(path...)
	if err := os.MkdirAll(filepath.Dir(file), 0o755); err != nil {
		t.Fatal(err)
	}
	if err := os.WriteFile(file, []byte(text), 0o644); err != nil {
		t.Fatal(err)
	}
}

// A result is one blinding's figures.
type result struct{ cpu, gs3, ncv, gc float64 }

func folder(t *testing.T, engine string, results ...result) string {
	dir := t.TempDir()
	runtimes, scores := "method,networks,mode,engine,status,cpu_s\n", "method,networks,mode,engine,status,category,measure,value\n"
	for _, r := range results {
		run := "wave,A+B,T," + engine + ",ok"
		runtimes += fmt.Sprintf("%s,%v\n", run, r.cpu)
		scores += fmt.Sprintf("%[1]s,PE-P-P,gs3,%v\n%[1]s,PE-P-P,ncv,%[3]v\n%[1]s,PE-P-P,gc,%[4]v\n%[1]s,ME-P-P,gc,9\n", run, r.gs3, r.ncv, r.gc)
	}
	write(t, runtimes, dir, "tables", "runtimes.csv")
	write(t, scores, dir, "tables", "scores.csv")
	return dir
}

func TestGapsCountOnBothSidesOfTheProgramsRange(t *testing.T) {
	native := folder(t, "native", result{90, 0.5, 0.8, 0.1}, result{10, 0.9, 0.7, 0.3}, result{20, 0.6, 0.7, 0.1})
	cases, err := readPairings("made", native, folder(t, "builtin", result{1, 0.1, 1, 0.2}, result{4, 0.45, 0.9, 0.2}, result{5, 0.7, 0, 0.2}))
	if err != nil {
		t.Fatal(err)
	}
	var out strings.Builder
	printExtremes(&out, cases)
	printAll(&out, cases)
	for _, want := range []string{
		"| wave | 1 | -0.050 (`gs3`, made A+B T) | +0.100 (`ncv`, made A+B T) | 5.0× | 5× |\n",
		"| wave | made A+B T | gc | 0.100 | 0.100 | 0.300 | 0.200 | +0.000 | 5.0× |\n",
	} {
		if !strings.Contains(out.String(), want) {
			t.Errorf("no line %q in\n%s", want, &out)
		}
	}
	if _, err := readPairings("made", native, folder(t, "builtin", result{})); err == nil || !strings.Contains(err.Error(), "3 native and 1 built-in") {
		t.Errorf("with runs missing: got error %v", err)
	}
}

func TestPartsOfNoisyCopiesShareTheirNodes(t *testing.T) {
	source, dir := t.TempDir(), t.TempDir()
	var ring string
	for u := range 40 {
		ring += fmt.Sprintf("p%d\tp%d\n", u, (u+1)%40)
	}
	write(t, ring, source, "networks", "a.tsv")
	write(t, "p0\tp20\n"+ring, source, "networks", "b.tsv")
	write(t, "name = 'whole'\n", source, "set.toml")
	if err := (comparison{set: "yeast-lc", parts: []part{{"a", 10}, {"b", 14}}}).cut(source, dir); err != nil {
		t.Fatal(err)
	}
	read := func(name string) string {
		text, err := os.ReadFile(filepath.Join(dir, name))
		if err != nil {
			t.Fatal(err)
		}
		return string(text)
	}
	a, b := read("networks/a.tsv"), read("networks/b.tsv")
	if strings.Count(a, "\n") != 9 || strings.Count(b, "\n") != 13 || read("set.toml") != "name = 'whole'\n" {
		t.Errorf("got the parts\n%s\n%s", a, b)
	}
	for line := range strings.Lines(a) {
		if !strings.Contains(b, line) {
			t.Errorf("the larger part lacks %q", line)
		}
	}
}
