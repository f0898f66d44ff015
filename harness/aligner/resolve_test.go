package aligner

import (
	"context"
	"errors"
	"fmt"
	"math"
	"strings"
	"testing"
)

func sampleMethod() *Method {
	return &Method{
		Name: "m", Kind: Pairwise, Modes: []Mode{Topology, TopologySequence},
		Params: []Param{
			{Key: "beta", Type: Float, Max: 1},
			{Key: "rounds", Type: Int, Default: "1000", Quick: "10", Min: 1},
			{Key: "score", Type: Text, Default: "S3", Choices: []string{"S3", "EC"}},
		},
		MapTheta: func(_ Mode, theta float64) (Mapping, error) {
			if theta == 0 {
				return Mapping{}, errors.New("θ cannot be 0")
			}
			return Mapping{Theta: theta, Values: []Value{Number("beta", 1-theta)}}, nil
		},
		Builtin: &Engine{Version: "1", Prepare: func(context.Context, *Job) (Steps, error) { return Steps{}, nil }},
	}
}

func TestResolve(t *testing.T) {
	set := func(key, text string) Choice {
		return Choice{Mode: Topology, Preset: Quick, Overrides: []Value{{key, text}}}
	}
	for _, c := range []struct {
		choice Choice
		want   string
	}{
		{Choice{Mode: Topology, Theta: 0.5, Preset: Paper}, "1 [{beta 0} {rounds 1000} {score S3}]"},
		{Choice{Mode: TopologySequence, Theta: 0.7, Preset: Quick}, "0.7 [{beta 0.3} {rounds 10} {score S3}]"},
		{set("beta", ".50"), "1 [{beta 0.5} {rounds 10} {score S3}]"},
		{set("beta", "-0"), "1 [{beta 0} {rounds 10} {score S3}]"},
		{set("rounds", "1e6"), "1 [{beta 0} {rounds 1000000} {score S3}]"},
		{set("rounds", "1.5"), `m: parameter rounds is "1.5"; use a whole number`},
		{set("rounds", "0"), "m: parameter rounds is 0; use at least 1"},
		{set("beta", "-0.1"), "m: parameter beta is -0.1; use at least 0"},
		{set("beta", "2"), "m: parameter beta is 2; use at most 1"},
		{set("beta", "NaN"), `m: parameter beta is "NaN"; use a number`},
		{set("score", "s3"), `m: parameter score is "s3"; use one of S3, EC`},
		{set("round", "1"), `m has no parameter "round"; it has beta, rounds, score`},
		{Choice{Mode: "S"}, "m: there is no S mode"},
		{Choice{Mode: Topology, Preset: "fast"}, `there is no preset "fast"; use quick or paper`},
		{Choice{Mode: TopologySequence}, "m: θ cannot be 0"},
		{Choice{Mode: TopologySequence, Theta: 1.5}, "m: θ is 1.5; use a value from 0 to 1"},
		{Choice{Mode: TopologySequence, Theta: math.NaN()}, "m: θ is NaN; use a value from 0 to 1"},
	} {
		theta, params, err := sampleMethod().Resolve(c.choice)
		got := fmt.Sprint(theta, params)
		if err != nil {
			got = err.Error()
		}
		if got != c.want {
			t.Errorf("%+v: got %s, want %s", c.choice, got, c.want)
		}
	}
}

func TestParamsReadValuesAndPanicOnAPluginsMistake(t *testing.T) {
	p := Params{{"beta", "0.5"}, {"rounds", "10"}, {"score", "S3"}}
	if p.Float("beta") != 0.5 || p.Float("rounds") != 10 || p.Int("rounds") != 10 || p.Text("score") != "S3" {
		t.Errorf("%v is misread", p)
	}
	for key, mistake := range map[string]func(){
		"absent": func() { p.Text("absent") }, "beta": func() { p.Int("beta") }, "score": func() { p.Float("score") },
	} {
		t.Run(key, func(t *testing.T) {
			defer func() {
				if cause := fmt.Sprint(recover()); !strings.Contains(cause, key) {
					t.Errorf("the panic was %s", cause)
				}
			}()
			mistake()
		})
	}
}

func TestValidateNamesEachFault(t *testing.T) {
	if err := sampleMethod().validate(); err != nil {
		t.Fatal(err)
	}
	for want, spoil := range map[string]func(*Method){
		`Name is "../m"`:               func(m *Method) { m.Name = "../m" },
		`Kind is ""`:                   func(m *Method) { m.Kind = "" },
		"Modes is empty":               func(m *Method) { m.Modes = nil },
		`Modes has "S"`:                func(m *Method) { m.Modes[0] = "S" },
		`Modes has "T" twice`:          func(m *Method) { m.Modes[1] = Topology },
		`Params has "beta" twice`:      func(m *Method) { m.Params[1].Key = "beta" },
		`the key "a=b"`:                func(m *Method) { m.Params[1].Key = "a=b" },
		`has the Type "bool"`:          func(m *Method) { m.Params[1].Type = "bool" },
		`"beta" has no Default`:        func(m *Method) { m.MapTheta = nil },
		"a Min above its Max":          func(m *Method) { m.Params[0].Min = 2 },
		"the Quick of rounds is 0":     func(m *Method) { m.Params[1].Quick = "0" },
		`the Default of score is "x"`:  func(m *Method) { m.Params[2].Default = "x" },
		"there is no engine":           func(m *Method) { m.Builtin = nil },
		"Builtin.Version is empty":     func(m *Method) { m.Builtin.Version = "" },
		"Native.Prepare is nil":        func(m *Method) { m.Native = &Engine{} },
		`Builtin.Threading is "many"`:  func(m *Method) { m.Builtin.Threading = "many" },
		`Builtin.Seeding is "by luck"`: func(m *Method) { m.Builtin.Seeding = "by luck" },
		"belongs in Native":            func(m *Method) { m.Builtin.Program = &Program{} },
	} {
		m := sampleMethod()
		spoil(m)
		if err := m.validate(); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %s", err, want)
		}
	}
}
