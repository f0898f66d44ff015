package graphfile

import (
	"fmt"
	"strings"
	"testing"

	"github.com/nabench/nabench/harness/internal/input/format/readtest"
)

const (
	ledaBody = "3\n|{STE20}|\n|{ACT1}|\n|{CDC42}|\n3\n1 2 0 |{}|\n2 3 0 |{}|\n3 1 0 |{}|\n"
	gmlEdges = "edge [ source ACT1 target CDC42 ] edge [ source CDC42 target STE20 ]\nedge [ source STE20 target ACT1 ]\n"
	xmlEdges = `<edge source="ACT1" target="CDC42"/><edge source="CDC42" target="STE20"/><edge source="STE20" target="ACT1"/>` + "\n"
)

// triangleFiles gives the format of each way to write the triangle.
var triangleFiles = map[string]string{
	"LEDA.GRAPH\nstring\nshort\n" + ledaBody:                                          "leda",
	"# made today\nLEDA.GRAPH\nstring\nlong\n-2\n" + ledaBody:                         "leda",
	"ACT1 pp CDC42 STE20\nCDC42 pd STE20\nACT1\n":                                     "sif",
	"ACT1\tholds on to\tCDC42\nCDC42\tholds on to\tSTE20\nSTE20\tholds on to\tACT1\n": "sif",
	"graph [\n" + gmlEdges + "]\n":                                                    "gml",
	"graph [\n" + gmlEdges:                                                            "gml",
	"Creator \"x [\"\ngraph\n[ edge [ source 1 target 2 ] edge [ source 2 target 3 ] edge [ source 1 target 3 ]\n" +
		"node [ id 1 label \"ACT1\" graphics [ label \"no\" ] ] node [ id 2 label \"CDC&#52;2\" ] node [ id 3 name \"STE20\" ] ]": "gml",
	"<graphml><graph>" + xmlEdges + "</graph></graphml>": "graphml",
	"<graphml><graph>" + xmlEdges:                        "graphml",
	`<?xml version="1.0" encoding="UTF-16"?><graphml><key id="k" attr.name="name"/><graph>` +
		`<node id="n0"><data key="k">ACT1</data></node><node id="n1"><data key="k"> CDC42 </data></node><node id="n2"><data key="k">STE20</data></node>` +
		`<edge source="n0" target="n1"/><edge source="n1" target="n2"/><edge source="n2" target="n0"/></graph></graphml>`: "graphml",
	"protein1 protein2 combined_score\nACT1 CDC42 900\nCDC42 STE20 150\nSTE20 ACT1 700\n": "string",
}

func TestFormatsAreRecognised(t *testing.T) {
	for text, format := range triangleFiles {
		if n, err := readtest.Parse(Parse, text, Options{}); err != nil {
			t.Errorf("%q: %v", text, err)
		} else if n.Format != format || spell(n) != triangle {
			t.Errorf("%q: got %s as %s", text, spell(n), n.Format)
		} else if unclosed := strings.HasSuffix(text, gmlEdges) || strings.HasSuffix(text, xmlEdges); unclosed {
			readtest.WantNotice(t, n.Notices, "never closed")
		}
	}
}

func TestBrokenFilesAreRefused(t *testing.T) {
	const leda = "LEDA.GRAPH\nstring\nshort\n"
	for text, want := range map[string]string{
		leda + "1000000000\n|{a}|\n":                                "ends before the last of the 1000000000 nodes that line 4 promises",
		leda + "2\n|{a}|\n|{a}|\n0\n":                               "f:6: nodes 1 and 2 are both named",
		leda + "2\n|{a}|\n|{b}|\n1\n1 3 0 |{}|\n":                   "f:8: expected an edge between nodes 1 to 2",
		leda + ledaBody + "1 2 0 |{}|\n":                            "f:12: the file goes on",
		"graph [\nedge [ source a":                                  "f:2: the GML file ends",
		"graph [ node [ id 1 ]\nedge [ source 1 target 2 ] ]":       `f:2: the edge names "2"`,
		"graph [ ] graph [ ]":                                       "second graph",
		"graph [" + strings.Repeat(" a [", 200):                     "nested deeper",
		"<graphml>" + strings.Repeat("<a>", 200):                    "nested deeper",
		"<graphml><graph>\n<edge source=\"a\" tar":                  "export the network again",
		"<graphml><graph><hyperedge/></graph></graphml>":            "hyperedges",
		"<!DOCTYPE html><html></html>":                              "not GraphML",
		"a pp b\nb pp c\nc pp\n":                                    "f:3: a SIF row",
		"a pp b 0.5\nb pp c\n":                                      "looks like a weight",
		strings.Repeat("a pp b checked\n", 5):                       "SIF partners or remarks",
		"protein1 protein2 combined_score\na b 900\nb c":            "f:3: column 3 should be a score",
		strings.Join(bioGRIDHeader, "\t") + "\n1\t2\t3\t4\t5\t6\t7": "f:2: the row has 7 columns",
	} {
		_, err := readtest.Parse(Parse, text, Options{})
		readtest.WantError(t, text, err, want)
	}
}

// evidenceFiles returns the same interactions as BioGRID TAB2 and as MITAB.
func evidenceFiles() (tab, mitab string) {
	tab = "#" + strings.Join(bioGRIDHeader, "\t") + "\n"
	for i, line := range []string{
		"A B Y2H 1 1 1", "B A Y2H 2 1 1", "B C Y2H 1 1 1", "B C Y2H 1 1 1", "B C MS 3 1 1",
		"C D MS 1 1 1", "D E genetic 1 1 1", "A X MS 1 1 2",
	} {
		f := strings.Fields(line)
		a, b, publication, organismA, organismB := f[0], f[1], f[3], f[4], f[5]
		kind := map[string][2]string{
			"Y2H":     {"Two-hybrid\tphysical", `psi-mi:"MI:0018"(two hybrid)`},
			"MS":      {"Affinity Capture-MS\tphysical", `psi-mi:"MI:0004"(affinity chromatography technology)`},
			"genetic": {"Synthetic Lethality\tgenetic", `psi-mi:"MI:0254"(genetic interference)`},
		}[f[2]]
		tab += fmt.Sprintf("%d\t%d\t%d\t1\t2\t-\t-\t%s\t%s\t-\t-\t%s\tSomeone, A\t%s\t%s\t%s\n", i, a[0], b[0], a, b, kind[0], publication, organismA, organismB)
		const entrez = "entrez gene/locuslink:"
		mitab += fmt.Sprintf("%s%d\t%[1]s%[3]d\t%[1]s%[4]s\t%[1]s%[5]s\t-\t-\t%s\t\"Someone\"\tpubmed:%s\ttaxid:%s\ttaxid:%s(name)\tpsi-mi:\"MI:0914\"(association)\n",
			entrez, a[0], b[0], a, b, kind[1], publication, organismA, organismB)
	}
	return tab, mitab
}

func TestEvidenceFilters(t *testing.T) {
	tab, mitab := evidenceFiles()
	_, headless, _ := strings.Cut(tab, "\n")
	for want, options := range map[string]Options{
		"A-B A-X B-C C-D":   {},
		"A-B B-C C-D D-E":   {Organism: 1, Interactions: "all"},
		"A-B B-C C-D":       {Organism: 1},
		"A-B B-C":           {MinPublications: 2},
		"A-B":               {Interactions: "two-hybrid", MinPublications: 2},
		"65-66 66-67 67-68": {Organism: 1, IDs: "entrez"},
		"":                  {Organism: 3},
	} {
		for _, text := range []string{tab, headless, mitab, readtest.Resaved(tab)["title"], readtest.Resaved(tab)["joined"], readtest.Resaved(tab)["commas"], readtest.Resaved(mitab)["title, CSV "]} {
			n, err := readtest.Parse(Parse, text, options)
			if err != nil {
				t.Fatalf("%q: %v", text, err)
			}
			if got := spell(n); got != want {
				t.Errorf("%+v on %.50q: got %s, want %s", options, text, got, want)
			}
			if options.Organism == 0 {
				readtest.WantNotice(t, n.Notices, "mixes 2 organisms")
			}
		}
	}
}

func TestSTRINGScore(t *testing.T) {
	for _, text := range []string{
		"protein1 protein2 fusion combined_score\na b 0 700\nb c 900 699\n",
		"#node1\tnode2\tcombined_score\na\tb\t0.700\nb\tc\t0.699\n",
		"item_id_a;item_id_b;mode;score\na;b;binding;700\nb;c;binding;699,5\n",
	} {
		if n, err := readtest.Parse(Parse, text, Options{MinScore: 700}); err != nil || spell(n) != "a-b" {
			t.Errorf("%q: got %+v, %v", text, n, err)
		}
		_, err := readtest.Parse(Parse, text, Options{MinScore: 0.7})
		readtest.WantError(t, text, err, "0.7 is 700")
	}
}
