package study

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"maps"
	"slices"

	"github.com/nabench/nabench/harness/aligner"
	"github.com/nabench/nabench/harness/internal/run/host"
	"github.com/nabench/nabench/harness/internal/store"
	"github.com/nabench/nabench/harness/internal/study/catalog"
)

// An entrant is an open method with its engine chosen.
type entrant struct {
	*catalog.Method
	engine    store.Engine
	info      *host.EngineInfo
	checksum  string
	overrides []aligner.Value
}

// enter opens the chosen methods and settles their engines. A broken outside
// plugin is an error only if the user named it. The caller closes the entrants.
func (s *Study) enter(ctx context.Context, found *catalog.Catalog) (entrants []*entrant, err error) {
	overrides, _ := s.Settings.overrides() // both passed Check
	engines, _ := s.Settings.engineChoices()
	for _, name := range slices.Sorted(maps.Keys(overrides)) {
		if _, err := found.Lookup(name); err != nil {
			return nil, settingErrorf("params", "%v", err)
		}
		if len(s.Settings.Methods) > 0 && !slices.Contains(s.Settings.Methods, name) {
			s.notice("the parameters given for %s have no effect, as it is not among the methods", name)
		}
	}
	names, named := s.Settings.Methods, true
	if len(names) == 0 {
		names, named = found.Names(), false
	}
	var unavailable []error
	for _, name := range names {
		if named && s.Settings.imports(name) {
			continue
		}
		source, err := found.Lookup(name)
		if err != nil {
			return entrants, settingErrorf("methods", "%v", err)
		}
		e, err := open(ctx, source, s.Settings.NativeDir, cmp.Or(engines[name], s.Settings.Engine))
		switch {
		case ctx.Err() != nil:
			return entrants, ctx.Err()
		case err == nil:
			e.overrides = overrides[name]
			entrants = append(entrants, e)
		case named || source.File == "":
			unavailable = append(unavailable, err)
		default:
			s.notice("left out: %v", err)
		}
	}
	return entrants, errors.Join(unavailable...)
}

func open(ctx context.Context, source catalog.Source, nativeDir, wanted string) (*entrant, error) {
	m, err := source.Open(ctx, nativeDir)
	if err != nil {
		return nil, err
	}
	e := &entrant{Method: m, engine: chooseEngine(m.Description, wanted)}
	e.info = m.Engine(e.engine)
	if e.info.Missing != "" {
		err = fmt.Errorf("the %s engine of %s cannot run: %s", e.engine, m.Name, e.info.Missing)
	} else {
		e.checksum, err = catalog.Checksum(source.File, e.info.Program)
	}
	if err != nil {
		m.Client.Close()
		return nil, err
	}
	return e, nil
}

// chooseEngine never falls back from an engine that was asked for. A method
// with a single engine offers no choice, so it can join any study.
func chooseEngine(d host.Description, wanted string) store.Engine {
	switch {
	case d.Native == nil:
		return store.Builtin
	case d.Builtin == nil:
		return store.Native
	case wanted != Auto:
		return store.Engine(wanted)
	case d.Native.Missing == "":
		return store.Native
	}
	return store.Builtin
}

func (e *entrant) stored() store.Method {
	return store.Method{
		Name: e.Name, Title: e.Title, Citation: e.Citation, Kind: e.Kind, OneToOne: e.OneToOne,
		Engine: e.engine, Bundled: e.Source.File == "", File: e.Source.File,
		Plugin: e.Source.Plugin, Program: e.info.Program,
	}
}

// template returns a run with all that depends on the method filled in.
func (e *entrant) template(ctx context.Context, s *Settings, mode aligner.Mode, sizes []aligner.Size) (store.Run, error) {
	choice := aligner.Choice{Mode: mode, Theta: s.Theta, Preset: aligner.Preset(s.Preset), Overrides: e.overrides}
	chosen, err := e.Client.Resolve(ctx, e.engine, choice, sizes)
	if err != nil {
		return store.Run{}, err
	}
	// The paper's values are only for comparison, and an outside method may have none.
	paper, _ := e.Client.Resolve(ctx, e.engine, aligner.Choice{Mode: mode, Theta: Defaults().Theta, Preset: aligner.Paper}, sizes)
	params := make([]store.Setting, len(chosen.Params))
	for i, p := range chosen.Params {
		params[i] = store.Setting{Key: p.Key, Value: p.Text}
		if i < len(paper.Params) && paper.Params[i] != p {
			params[i].Paper = paper.Params[i].Text
		}
	}
	if paper.Theta == chosen.Theta {
		paper.Theta = 0
	}
	return store.Run{
		Method: e.Name, Engine: e.engine, EngineVersion: e.info.Version,
		Threading: e.info.Threading, Seeding: e.info.Seeding,
		Program: e.info.Program.Path, ProgramSHA256: e.checksum,
		Mode: mode, Theta: chosen.Theta, PaperTheta: paper.Theta, Params: params, Seed: uint64(s.Seed),
		EstimatedBytes: chosen.Cost.MemoryBytes, EstimatedCPUSeconds: chosen.Cost.CPUSeconds,
	}, nil
}
