package store

import (
	"fmt"
	"os"
	"path"
	"slices"
	"strings"

	"github.com/nabench/nabench/internal/methodname"
)

// AllMethodsFile is the study's settings plus those of the methods that earlier
// commands had. It exists only while there are such methods.
const AllMethodsFile = "all-methods.toml"

// surveyOthers counts the stored runs that are not in the plan, and tells of
// the methods that only they have.
func (f *Folder) surveyOthers(plan *Plan) (others int, leftOut string) {
	planned := map[string]bool{}
	for _, run := range plan.Runs {
		planned[run.Key] = true
	}
	// Sweep points have no valid names, and come and go with their methods.
	var names []string
	add := func(name string) {
		if methodname.Valid(name) && !slices.Contains(names, name) {
			names = append(names, name)
		}
	}
	for _, m := range plan.Methods {
		add(m.Name)
	}
	inPlan := len(names)
	entries, _ := os.ReadDir(f.Path(runsDir)) // absent before the first run
	for _, entry := range entries {
		if !planned[entry.Name()] {
			others++
			record, _ := ReadJSON[Record](f, path.Join(RunDir(entry.Name()), recordFile))
			add(record.Method)
		}
	}
	if len(names) == inPlan {
		return others, ""
	}
	config := SettingsFile
	if f.Has(AllMethodsFile) {
		config = AllMethodsFile
	}
	return others, fmt.Sprintf("The stored runs of %s are left out, as the last run command lacked them; to bring them back, give in the results folder: nabench run --config %s --out . --methods %s",
		strings.Join(names[inPlan:], ", "), config, strings.Join(names, ","))
}
