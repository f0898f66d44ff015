package main

import (
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"
)

func folder(t *testing.T, engine string, cpu, conservation [3]float64) string {
	dir := t.TempDir()
	runtimes, scores := "method,networks,mode,engine,status,cpu_s\n", "method,networks,mode,engine,status,category,measure,value\n"
	for i := range cpu {
		runtimes += fmt.Sprintf("m,A+B,T,%s,ok,%v\n", engine, cpu[i])
		scores += fmt.Sprintf("m,A+B,T,%s,ok,PE-M-P,ncv_gs3,%v\nm,A+B,T,%[1]s,ok,PE-M-M,ncv_gs3,0\n", engine, conservation[i])
	}
	if err := os.Mkdir(filepath.Join(dir, "tables"), 0o755); err != nil {
		t.Fatal(err)
	}
	for name, text := range map[string]string{"runtimes.csv": runtimes, "scores.csv": scores} {
		if err := os.WriteFile(filepath.Join(dir, "tables", name), []byte(text), 0o644); err != nil {
			t.Fatal(err)
		}
	}
	return dir
}

func TestTableOfMedians(t *testing.T) {
	rows, err := readFolders([]string{
		folder(t, "native", [3]float64{90, 10, 20}, [3]float64{0.5, 0.9, 0.6}),
		folder(t, "builtin", [3]float64{1, 4, 5}, [3]float64{0.1, 0.55, 0.7}),
	})
	if err != nil {
		t.Fatal(err)
	}
	var out strings.Builder
	const want = "| m | A+B | T | | | 0.600 | 0.550 | 20 | 4 | 5.0× |\n\nLargest shortfall in quality: 0.050. Speed-up: least 5.0×, geometric mean 5.0×.\n"
	if err := printTable(&out, rows); err != nil || !strings.HasSuffix(out.String(), want) {
		t.Errorf("got %v\n%s", err, &out)
	}
}
