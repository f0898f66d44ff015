package tomlfile

import (
	"os"
	"path/filepath"
	"strings"
	"testing"
)

type embedded struct {
	Level int `toml:"level"`
}

type document struct {
	Name    string            `toml:"name"`
	Cores   []int             `toml:"cores"`
	Labels  map[string]string `toml:"labels"`
	Network []struct {
		File string `toml:"file"`
		Part []struct {
			On bool `toml:"on"`
		} `toml:"part"`
		embedded
	} `toml:"network"`
}

const valid = `# comment
name = "x"
cores = [
  1,
  2,
]
labels = {a = "b"}
[[network]]
file = "a"
[[network.part]]
on = true
[[network]]
file = "b"
level = 3
[[network.part]]
[[network.part]]
on = false
`

func TestErrorfFindsTheLine(t *testing.T) {
	path := filepath.Join(t.TempDir(), "f.toml")
	if err := os.WriteFile(path, []byte("\uFEFF"+strings.ReplaceAll(valid, "\n", "\r\n")), 0o600); err != nil {
		t.Fatal(err)
	}
	var d document
	file, err := Read(path, &d)
	if err != nil || d.Network[1].Level != 3 {
		t.Fatalf("got %+v, %v", d, err)
	}
	for key, line := range map[string]string{
		"name": ":2", "cores": ":3", "cores.1": ":5", "labels.a": ":7", "network.0.file": ":9", "network.1.file": ":13",
		"network.1.absent": ":12", "network.0.part.0.on": ":11", "network.1.part.1.on": ":17", "absent": "",
	} {
		if got, want := file.Errorf(key, "is %d", 7).Error(), path+line+": is 7"; got != want {
			t.Errorf("%s: got %q, want %q", key, got, want)
		}
	}
}

func TestMistakesNameLineAndRemedy(t *testing.T) {
	for text, want := range map[string]string{
		"\ntitle = 1":                      `f:2: unknown key "title"; use one of name, cores, labels, network`,
		"[[network]]\nfiel = 1":            `f:2: unknown key "fiel"; use one of file, part, level`,
		"[[network]]\nname = 'x'":          `f:2: key "name" belongs to the whole file; move it above`,
		"name = 3":                         "f:1: name must be text in quotes",
		"cores = 3":                        "f:1: cores must be a list in [brackets]",
		"[[network]]\nlevel = 'x'":         "f:2: network.level must be a whole number",
		"[network]\nfile = 3":              "f:",
		"name = yeast":                     "in straight quotes",
		`name = "C:\data"`:                 "'single quotes'",
		"name = 'a'\nname = 'b'":           "f:2: ",
		"[[networks]]\nfile = 'somewhere'": `f:1: unknown key "networks"`,
	} {
		if _, err := decode("f", []byte(text), &document{}); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%q: got %v, want %q", text, err, want)
		}
	}
}

func FuzzDecode(f *testing.F) {
	f.Add([]byte(valid))
	f.Add([]byte("network = [{file = 'a', part = [{on = true}]}]\n[labels]\n\"a.b\" = '''x\ny'''"))
	f.Fuzz(func(t *testing.T, text []byte) {
		file, err := decode("f", text, &document{})
		if err != nil {
			if !strings.HasPrefix(err.Error(), "f:") {
				t.Errorf("the error names no file: %v", err)
			}
			return
		}
		for key, line := range file.lines {
			if line < 1 || line > strings.Count(string(text), "\n")+1 {
				t.Errorf("%q is on line %d", key, line)
			}
		}
	})
}
