package format

import (
	"cmp"
	"slices"
	"strings"
)

// The columns of PSI-MITAB. Those of the second partner follow the first's.
const (
	mitabID, mitabAlternatives, mitabAliases = 0, 2, 4
	mitabMethod, mitabPublication            = 6, 8
	mitabOrganism, mitabType, mitabNegative  = 9, 11, 35
)

// twoHybridMethods are PSI-MI's two hybrid and its array, pooling, prey
// pooling and validated forms. Others are known by their names.
var twoHybridMethods = []string{"MI:0018", "MI:0397", "MI:0398", "MI:1112", "MI:1356"}

// geneticTypes appear in the names of PSI-MI's kinds of genetic interaction.
var geneticTypes = []string{"MI:0208", "MI:0794", "MI:0796", "MI:0799", "genetic", "synthetic", "suppression", "phenotyp", "lethality", "rescue", "growth defect"}

func isMITABHeader(cells []string) bool {
	return len(cells) > mitabType && findColumn(cells, "idinteractora", "idsinteractora") >= 0 && findColumn(cells, "taxidinteractora") >= 0
}

func isMITABRow(r row) bool {
	return len(r.cells) > mitabType && strings.Contains(r.cell(mitabID), ":") && strings.HasPrefix(r.cell(mitabOrganism), "taxid:")
}

func (b *graphBuilder) readMITAB(t *table, options NetworkOptions) error {
	if err := checkChoice("ids", options.IDs, "symbol", "entrez", "biogrid", "uniprot"); err != nil {
		return err
	}
	if header := t.findHeader(isMITABHeader); header != nil &&
		(findColumn(header, "idinteractora", "idsinteractora") != mitabID || findColumn(header, "taxidinteractora") != mitabOrganism) {
		return t.Errorf(0, "the columns are not in MITAB's order; use the file as downloaded, or read two of its columns with columns = [1, 2] in set.toml")
	}
	t.skipTitleAbove(func(r row) bool { return len(r.cells) > mitabType })
	return b.readInteractions(t, options, mitabType+1, func(r row) interaction {
		method, kind := r.cell(mitabMethod), r.cell(mitabType)
		mentions := func(cell string, words ...string) bool {
			return slices.ContainsFunc(words, func(word string) bool { return strings.Contains(cell, word) })
		}
		return interaction{
			names:       [2]string{mitabName(r, 0, options.IDs), mitabName(r, 1, options.IDs)},
			organisms:   [2]string{taxonID(r.cell(mitabOrganism)), taxonID(r.cell(mitabOrganism + 1))},
			publication: cmp.Or(mitabValue(r.cell(mitabPublication), "pubmed", ""), r.cell(mitabPublication)),
			physical:    !mentions(kind, geneticTypes...) && !mentions(method, "MI:0254", "genetic interference"),
			twoHybrid:   mentions(method, twoHybridMethods...) || mentions(method, "two hybrid", "2 hybrid"),
			refuted:     strings.EqualFold(r.cell(mitabNegative), "true"),
		}
	})
}

// mitabName returns a partner's name of the kind that ids asks for, or "". By
// default that is its gene symbol or, failing that, its id.
func mitabName(r row, partner int, ids string) string {
	const entrez = "entrez gene/locuslink"
	id, alternatives := r.cell(mitabID+partner), r.cell(mitabAlternatives+partner)
	switch both := id + "|" + alternatives; ids {
	case "entrez":
		return mitabValue(id, entrez, "")
	case "biogrid":
		return mitabValue(both, "biogrid", "")
	case "uniprot":
		return cmp.Or(mitabValue(both, "uniprotkb", ""), mitabValue(both, "uniprot/swiss-prot", ""))
	}
	// IntAct marks the symbol among the aliases; BioGRID lists it first among
	// the alternatives.
	symbol := cmp.Or(mitabValue(r.cell(mitabAliases+partner)+"|"+alternatives, "", "(gene name)"), mitabValue(alternatives, entrez, ""))
	if symbol == "" && ids == "" {
		return mitabValue(id, "", "")
	}
	return symbol
}

// mitabValue returns the first value in a list of database:value(remark) that
// has this database and remark. An empty one matches any.
func mitabValue(list, database, remark string) string {
	for item := range strings.SplitSeq(list, "|") {
		source, value, found := strings.Cut(item, ":")
		if !found || database != "" && !strings.EqualFold(source, database) || !strings.HasSuffix(value, remark) {
			continue
		}
		value = strings.TrimSuffix(value, remark)
		if quoted, isQuoted := strings.CutPrefix(value, `"`); isQuoted {
			value, _, _ = strings.Cut(quoted, `"`)
		}
		// Brackets may also be part of a name, as in the fly's l(2)gl.
		return trim(value)
	}
	return ""
}
