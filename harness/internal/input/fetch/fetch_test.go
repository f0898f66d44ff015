package fetch

import (
	"crypto/sha256"
	"fmt"
	"math/rand/v2"
	"net/http"
	"os"
	"path"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/nabench/nabench/harness/internal/input/dataset"
	"github.com/nabench/nabench/harness/internal/input/homology"
	"github.com/nabench/nabench/harness/internal/input/setfile"
)

func pinned(f file, content string) file {
	f.Bytes, f.SHA256, f.GitBlob = int64(len(content)), fmt.Sprintf("%x", sha256.Sum256([]byte(content))), ""
	return f
}

func protein(seed uint64) string {
	random, residues := rand.New(rand.NewPCG(seed, 0)), make([]byte, 200)
	for i := range residues {
		residues[i] = "ACDEFGHIKLMNPQRSTVWY"[random.IntN(20)]
	}
	return string(residues)
}

const termHeader = "go_id\tgo_name\tgene_ids\tgene_symbols\n"

var published = map[string]string{
	"leda":         "LEDA.GRAPH\nstring\nshort\n2\n|{AA}|\n|{BB}|\n1\n1 2 0 |{}|\n",
	"evalues":      "AA AA 1.0e-100\nAA BB 0.05\n",
	"yeast-go":     termHeader + "GO:0000001\tone\t1|2\tAA|BB\nGO:0000002\ttwo\t2\tBB\n",
	"fly-go":       termHeader + "GO:0000001\tone\t1|2\tAa|bb\nGO:0000002\ttwo\t3\tBb\n",
	"yeast-fasta":  ">sp|P1|X GN=AA\n" + protein(1) + "\n>sp|P2|Y GN=BB\n" + protein(2) + "\n",
	"fly-fasta":    ">sp|Q1|X GN=renamed\n" + protein(2) + "\n",
	"fly-gaf":      "DB\tQ1\trenamed\t\tGO:0000001\tREF\tIEA\t\tP\tname\taa\tprotein\n",
	"new-ontology": "data-version: new\n[Term]\nid: GO:0000001\nnamespace: biological_process\n",
	"old-ontology": "data-version: old\n[Term]\nid: GO:0000001\nnamespace: biological_process\n",
}

func smallCatalogue() Catalogue {
	s := source{Repository: "a/b", Commit: "c", Credit: "By somebody.", Terms: "none"}
	for _, f := range []file{
		{Kind: networkKind, Set: "copies", Name: "yeast0", Path: "leda"}, {Kind: networkKind, Set: "copies", Name: "yeast5", Path: "leda"},
		{Kind: networkKind, Set: "species", Name: "yeast", Path: "leda"}, {Kind: networkKind, Set: "species", Name: "fly", Path: "fly/leda"},
		{Kind: hitsKind, Set: "copies", Path: "evalues"},
		{Kind: annotationsKind, Name: "yeast", Path: "yeast-go"}, {Kind: annotationsKind, Name: "fly", Path: "fly-go"},
		{Kind: proteomeKind, Name: "yeast", Path: "yeast-fasta"}, {Kind: proteomeKind, Name: "fly", Path: "fly-fasta"},
		{Kind: synonymsKind, Name: "fly", Path: "fly-gaf"},
		{Kind: ontologyKind, Name: "2016", Path: "new-ontology"}, {Kind: ontologyKind, Name: "2013", Path: "old-ontology"},
	} {
		s.Files = append(s.Files, pinned(f, published[path.Base(f.Path)]))
	}
	return Catalogue{Sets: []Set{{Name: "species"}, {Name: "copies", CopiesOf: "yeast"}}, Sources: []source{s}}
}

// An attempt is a call of Fetch, with the sets as they then load.
type attempt struct {
	sets     map[string]*dataset.Set
	gaps     []string
	said     string
	requests int32
	err      error
}

// try fetches from a server that lacks some files.
func try(t *testing.T, options Options, lacking ...string) attempt {
	t.Helper()
	d, requests := serve(t, func(w http.ResponseWriter, r *http.Request, _ int32) {
		if slices.Contains(lacking, strings.TrimPrefix(r.URL.Path, "/a/b/c/")) {
			w.WriteHeader(http.StatusNotFound)
		}
		fmt.Fprint(w, published[path.Base(r.URL.Path)])
	})
	var said strings.Builder
	options.Server, options.Progress, options.Tool, options.Threads = d.server, &said, "auto", 1
	fetched, err := smallCatalogue().Fetch(t.Context(), options)
	a := attempt{map[string]*dataset.Set{}, nil, said.String(), requests.Load(), err}
	for _, f := range fetched {
		spec, err := setfile.Read(f.Dir)
		if err == nil {
			a.sets[spec.Name], err = setfile.Load(spec, false)
		}
		if err != nil {
			t.Fatal(err)
		}
		for _, gap := range f.Gaps {
			a.gaps = append(a.gaps, fmt.Sprint(gap.Part, gap.Networks))
		}
	}
	return a
}

// hits lists those between a set's first two networks.
func (a attempt) hits(name string) (pairs []string) {
	set := a.sets[name]
	hits, _ := set.Hits(0, 1)
	for _, h := range hits.Rows {
		pairs = append(pairs, set.Networks[0].Names[h.Query]+"-"+set.Networks[1].Names[h.Subject])
	}
	return pairs
}

func want[T comparable](t *testing.T, what string, got, wanted T) {
	t.Helper()
	if got != wanted {
		t.Errorf("%s: got %v, want %v", what, got, wanted)
	}
}

func TestGapsCostLittleAndAreFilledLater(t *testing.T) {
	options := Options{Dir: t.TempDir(), NoSearch: true}
	a := try(t, options, "fly/leda", "evalues", "new-ontology")
	want(t, "the set without a network is an error", a.err != nil && strings.Contains(a.err.Error(), "fly/leda"), true)
	want(t, "sets", len(a.sets), 1)
	want(t, "gaps", fmt.Sprint(a.gaps), "[sequence hits[yeast0 yeast5]]")
	want(t, "the stand-in", a.sets["copies"].Networks[0].Ontology.Release, "old")
	for _, text := range []string{"By somebody. From github.com/a/b. Terms: none.", "--own-hits", "2013 as a stand-in", "copies is incomplete"} {
		want(t, "says "+text, strings.Contains(a.said, text), true)
	}

	a = try(t, options, "fly-go")
	want(t, "gaps", fmt.Sprint(a.gaps, a.err), "[annotations[fly]] <nil>")
	copies := a.sets["copies"]
	want(t, "the ontology", copies.Networks[0].Ontology.Release, "new")
	want(t, "hits, the weak one too", fmt.Sprint(a.hits("copies")), "[AA-AA AA-BB BB-AA]")
	want(t, "terms", fmt.Sprint(copies.Networks[1].Terms), "[[GO:0000001] [GO:0000001 GO:0000002]]")
	want(t, "copies are truly mapped", copies.KnownMapping() && copies.FirstPairsOnly && !a.sets["species"].KnownMapping(), true)

	a = try(t, options)
	want(t, "requests and gaps", fmt.Sprint(a.requests, a.gaps), "1 []")
	want(t, "terms, where bb and Bb are two genes", fmt.Sprint(a.sets["species"].Networks[1].Terms), "[[GO:0000001] []]")
}

func TestOwnHits(t *testing.T) {
	if _, err := homology.NewTool("auto", setfile.Spec{}, 1); err != nil {
		t.Skip(err)
	}
	options := Options{Dir: t.TempDir(), OwnHits: true}
	a := try(t, options, "fly-gaf", "evalues")
	want(t, "gaps", fmt.Sprint(a.gaps, a.hits("species")), "[sequence hits[fly]] []")
	want(t, "hits from the proteome", fmt.Sprint(a.hits("copies")), "[AA-AA BB-BB]")

	a = try(t, options)
	want(t, "hits of a renamed gene", fmt.Sprint(a.gaps, a.hits("species")), "[] [BB-AA]")
	want(t, "searches", strings.Count(a.said, "searching"), 2)

	t.Setenv("PATH", t.TempDir())
	if err := os.RemoveAll(filepath.Join(options.Dir, downloadsDir)); err != nil {
		t.Fatal(err)
	}
	a = try(t, options, "yeast-go", "fly-go", "yeast-fasta", "fly-fasta", "new-ontology")
	want(t, "without downloads, server or program", fmt.Sprint(a.gaps, a.hits("species")), "[] [BB-AA]")
}

func TestWithoutASearchProgram(t *testing.T) {
	t.Setenv("PATH", t.TempDir())
	a := try(t, Options{Dir: t.TempDir()})
	want(t, "gaps", fmt.Sprint(a.gaps, a.err), "[sequence hits[yeast fly]] <nil>")
	want(t, "says what to install", strings.Contains(a.said, "diamond-aligner or ncbi-blast+"), true)
}

func TestNothingOfTheUsersIsReplaced(t *testing.T) {
	options := Options{Dir: t.TempDir(), NoSearch: true}
	try(t, options, "evalues")
	for pattern, warning := range map[string]string{"copies/set.toml": "was edited", "species/go/fly.*": "differs from what", "species/networks/fly.gw": "differs from the published file"} {
		paths, _ := filepath.Glob(filepath.Join(options.Dir, pattern))
		original, _ := os.ReadFile(paths[0])
		edited := string(original) + "# mine\n"
		want(t, "editing", os.WriteFile(paths[0], []byte(edited), 0o600), nil)
		a := try(t, options)
		text, _ := os.ReadFile(paths[0])
		want(t, pattern, string(text), edited)
		want(t, "says "+warning, strings.Contains(fmt.Sprint(a.said, a.err), warning), true)
		want(t, "restoring", os.WriteFile(paths[0], original, 0o600), nil)
	}
}

func TestCatalogues(t *testing.T) {
	c, err := ReadCatalogue("sources.toml")
	want(t, "the paper's", fmt.Sprint(c.SetNames(), err), "[yeast-lc phy1 y2h1 phy2 y2h2] <nil>")
	for _, edit := range [][3]string{
		{`name = "yeast5"`, `name = "../yeast5"`, "cannot be a name"},
		{`kind = "hits"`, `kind = "blast"`, "is unknown"},
		{`git_blob = "59`, `git_blob = "`, "is not pinned"},
		{`set = "phy2"`, `set = "phy3"`, "there is no set"},
		{`{ name = "phy1" },`, `{ name = "phy1" }, { name = "empty" },`, "fewer than two"},
	} {
		dir := t.TempDir()
		want(t, "writing", setfile.WriteFile(dir, "s.toml", []byte(strings.Replace(string(paperSources), edit[0], edit[1], 1))), nil)
		if _, err := ReadCatalogue(filepath.Join(dir, "s.toml")); err == nil || !strings.Contains(err.Error(), edit[2]) || strings.Contains(err.Error(), "s.toml: ") {
			t.Errorf("got %v, want a line and %q", err, edit[2])
		}
	}
}
