package protocol

import (
	"path/filepath"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/nabench/nabench/harness/network"
)

func TestWrongGroupsReachTheChecksUnchanged(t *testing.T) {
	path := filepath.Join(t.TempDir(), "groups")
	want := []network.Group{{{Network: -1, Index: 1 << 30}}, {}, {{Index: 2}, {Index: 2}}}
	if err := WriteGroups(path, want); err != nil {
		t.Fatal(err)
	}
	got, err := ReadGroups(path)
	if diff := cmp.Diff(want, got); err != nil || diff != "" {
		t.Error(err, diff)
	}
}

func TestMalformedGroupsAreRefused(t *testing.T) {
	path := filepath.Join(t.TempDir(), "groups")
	for _, m := range []*Groups{
		{Sizes: []int32{2}, Networks: []int32{0}, Nodes: []int32{0}},
		{Sizes: []int32{-1}},
		{Sizes: []int32{1}, Nodes: []int32{0}},
		{Networks: []int32{0}, Nodes: []int32{0}},
	} {
		if err := write(path, m); err != nil {
			t.Fatal(err)
		}
		if groups, err := ReadGroups(path); err == nil {
			t.Errorf("%v was read as %v", m, groups)
		}
	}
}
