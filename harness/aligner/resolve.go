package aligner

import (
	"fmt"
	"slices"
	"strings"
)

// Preset names a set of search budgets.
type Preset string

// The presets.
const (
	Paper Preset = "paper" // every Param.Default
	Quick Preset = "quick" // Param.Quick where there is one
)

// A Choice is what the user asked of a method.
type Choice struct {
	Mode Mode
	// Theta applies to T+S; T always has θ = 1.
	Theta     float64
	Preset    Preset
	Overrides []Value
}

// Resolve returns the θ in effect and every parameter's value, in declared
// order. Overrides win over the θ mapping, and that over the preset.
func (m *Method) Resolve(c Choice) (theta float64, params Params, err error) {
	if c.Preset != Paper && c.Preset != Quick && c.Preset != "" {
		return 0, nil, fmt.Errorf("there is no preset %q; use quick or paper", c.Preset)
	}
	mapping, err := m.mapTheta(c.Mode, c.Theta)
	if err != nil {
		return 0, nil, fmt.Errorf("%s: %w", m.Name, err)
	}
	params = make(Params, len(m.Params))
	for i, p := range m.Params {
		params[i] = Value{p.Key, p.Default}
		if c.Preset == Quick && p.Quick != "" {
			params[i].Text = p.Quick
		}
	}
	for _, v := range slices.Concat(mapping.Values, c.Overrides) {
		i := slices.IndexFunc(params, func(p Value) bool { return p.Key == v.Key })
		if i < 0 {
			return 0, nil, m.unknownParam(v.Key)
		}
		params[i] = v
	}
	for i, p := range m.Params {
		if params[i].Text, err = p.canonical(params[i].Text); err != nil {
			return 0, nil, fmt.Errorf("%s: parameter %w", m.Name, err)
		}
	}
	return mapping.Theta, params, nil
}

func (m *Method) mapTheta(mode Mode, theta float64) (Mapping, error) {
	if !slices.Contains(m.Modes, mode) {
		return Mapping{}, fmt.Errorf("there is no %s mode", mode)
	}
	if mode == Topology {
		theta = 1
	}
	if !(theta >= 0 && theta <= 1) {
		return Mapping{}, fmt.Errorf("θ is %g; use a value from 0 to 1", theta)
	}
	if m.MapTheta == nil {
		return Mapping{Theta: theta}, nil
	}
	return m.MapTheta(mode, theta)
}

func (m *Method) unknownParam(key string) error {
	if len(m.Params) == 0 {
		return fmt.Errorf("%s has no parameters, so %q cannot be set", m.Name, key)
	}
	keys := make([]string, len(m.Params))
	for i, p := range m.Params {
		keys[i] = p.Key
	}
	return fmt.Errorf("%s has no parameter %q; it has %s", m.Name, key, strings.Join(keys, ", "))
}
