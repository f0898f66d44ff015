package textfile

import (
	"archive/zip"
	"io"
	"os"
	"strings"
	"testing"
)

// zipped returns an archive of files that each hold their name and then text.
func zipped(t testing.TB, text string, names ...string) string {
	var out strings.Builder
	archive := zip.NewWriter(&out)
	for _, name := range names {
		w, err := archive.Create(name)
		if err == nil {
			_, err = io.WriteString(w, name+text)
		}
		if err != nil {
			t.Fatal(err)
		}
	}
	if err := archive.Close(); err != nil {
		t.Fatal(err)
	}
	return out.String()
}

func TestZipArchives(t *testing.T) {
	t.Chdir(t.TempDir())
	for name, content := range map[string]string{
		"one.zip":   zipped(t, "\n", "readme.html", "__MACOSX/._net", "net"),
		"two.zip":   zipped(t, "\n", "fly", "sub/worm"),
		"book.xlsx": zipped(t, "\n", "[Content_Types].xml", "xl/workbook.xml"),
		"bomb.zip":  zipped(t, strings.Repeat(strings.Repeat("x", 1023)+"\n", expansionGrace>>10+1), "x"),
		"plain":     "text",
	} {
		if err := os.WriteFile(name, []byte(content), 0o600); err != nil {
			t.Fatal(err)
		}
	}
	for path, want := range map[string]string{"one.zip": "net\n", "two.zip/fly": "fly\n", "./two.zip/sub/worm": "sub/worm\n"} {
		if text, err := ReadAll(path, 100); err != nil || string(text) != want {
			t.Errorf("%s: got %q, %v", path, text, err)
		}
	}
	for path, want := range map[string]string{
		"two.zip": "ARCHIVE.zip/FILE", "one.zip/yeast": `"net"`, "book.xlsx": "workbook", "bomb.zip": "times its size", "plain/x": "no zip archive",
	} {
		if _, err := ReadAll(path, 1<<30); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%s: got %v, want %q", path, err, want)
		}
	}
}
