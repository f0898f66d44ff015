package study

import (
	"errors"
	"io/fs"
	"os"
	"slices"
	"strings"

	"github.com/pelletier/go-toml/v2"

	"github.com/nabench/nabench/harness/internal/store"
)

// KeepLeftOut stores what it takes to bring back the methods that the folder's
// study has had and this one lacks. Call it before Save.
func (s *Study) KeepLeftOut(folder *store.Folder) error {
	name := store.AllMethodsFile
	if !folder.Has(name) {
		name = store.SettingsFile
	}
	earlier, err := ReadConfig(folder.Path(name), Defaults())
	if err != nil {
		return nil // there is no earlier study, or none that could be brought back
	}
	all := s.Settings.joinedBy(earlier)
	if len(all.Methods) == len(s.Settings.Methods) {
		if err := os.Remove(folder.Path(store.AllMethodsFile)); !errors.Is(err, fs.ErrNotExist) {
			return err
		}
		return nil
	}
	text, err := toml.Marshal(all)
	if err != nil {
		return err
	}
	const header = "# study.toml, with the methods that it left out.\n"
	return folder.Write(store.AllMethodsFile, append([]byte(header), text...))
}

// joinedBy returns stored settings with the other methods of an earlier study,
// each as it was set up there.
func (s Settings) joinedBy(earlier Settings) Settings {
	present := func(name string) bool { return slices.Contains(s.Methods, name) }
	ofPresent := func(setting string) bool { return present(setting[:max(strings.IndexAny(setting, ".="), 0)]) }
	all := s
	all.Methods = slices.Concat(s.Methods, slices.DeleteFunc(earlier.Methods, present))
	all.Engines = slices.Concat(s.Engines, slices.DeleteFunc(earlier.Engines, ofPresent))
	all.Params = slices.Concat(slices.DeleteFunc(earlier.Params, func(p string) bool { return ofPresent(p) || slices.Contains(s.Params, p) }), s.Params)
	all.Variants = slices.Concat(s.Variants, slices.DeleteFunc(earlier.Variants, func(v Variant) bool { return present(v.Name) }))
	all.Imports = slices.Concat(s.Imports, slices.DeleteFunc(earlier.Imports, func(i Import) bool { return present(i.Method) }))
	all.PluginDirs = slices.Concat(s.PluginDirs, slices.DeleteFunc(earlier.PluginDirs, func(dir string) bool { return slices.Contains(s.PluginDirs, dir) }))
	if all.NativeDir == "" && len(all.Methods) > len(s.Methods) {
		all.NativeDir = earlier.NativeDir
	}
	return all
}
