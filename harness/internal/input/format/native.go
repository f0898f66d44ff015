package format

import (
	"bufio"
	"fmt"
	"io"
	"strings"

	"github.com/nabench/nabench/harness/internal/input/dataset"
	"github.com/nabench/nabench/harness/internal/judge/alignment"
	"github.com/nabench/nabench/harness/internal/text/wording"
	"github.com/nabench/nabench/harness/network"
)

// WriteAlignment writes a group a line, as tab-separated network:node tokens.
func WriteAlignment(w io.Writer, networks []*dataset.Network, a alignment.Alignment) error {
	out := bufio.NewWriter(w)
	for _, group := range a {
		for i, node := range group {
			if i > 0 {
				out.WriteByte('\t')
			}
			n := networks[node.Network]
			out.WriteString(n.Name)
			out.WriteByte(':')
			out.WriteString(n.Names[node.Index])
		}
		out.WriteByte('\n')
	}
	return out.Flush()
}

// ReadNativeAlignment reads exactly what WriteAlignment writes. Errors call
// the file name.
func ReadNativeAlignment(r io.Reader, name string, networks []*dataset.Network) (alignment.Alignment, error) {
	groups, err := readNativeGroups(r, name, networks)
	if err != nil {
		return nil, err
	}
	if len(groups.cut) > 0 {
		return nil, fmt.Errorf("%s: node %q is outside its network's largest component; use --whole, as the alignment did", name, groups.cut[0])
	}
	return groups.finish()
}

func readNativeGroups(r io.Reader, name string, networks []*dataset.Network) (*groupList, error) {
	groups := newGroupList(networks)
	in := bufio.NewReader(r)
	for line := 1; ; line++ {
		text, err := in.ReadString('\n')
		switch {
		case err == io.EOF && text == "":
			return groups, nil
		case err == io.EOF:
			return nil, fmt.Errorf("%s:%d: the file is cut short; make the alignment again", name, line)
		case err != nil:
			return nil, fmt.Errorf("%s:%d: %w", name, line, err)
		}
		groups.start(line)
		for token := range strings.SplitSeq(text[:len(text)-1], "\t") {
			if err := groups.addToken(token); err != nil {
				return nil, fmt.Errorf("%s:%d: %w", name, line, err)
			}
		}
	}
}

// A groupList collects the groups of an alignment file and checks their nodes.
type groupList struct {
	networks []*dataset.Network
	groups   []network.Group
	line     int
	// lines holds the line of each node so far, or 0. Those of a network's
	// Cut follow those of its Names.
	lines [][]int
	// cut holds the nodes left out, as network:node.
	cut []string
}

func newGroupList(networks []*dataset.Network) *groupList {
	g := &groupList{networks: networks, lines: make([][]int, len(networks))}
	for i, n := range networks {
		g.lines[i] = make([]int, len(n.Names)+len(n.Cut))
	}
	return g
}

func (g *groupList) start(line int) {
	g.line = line
	g.groups = append(g.groups, nil)
}

func (g *groupList) addToken(token string) error {
	prefix, name, found := strings.Cut(token, ":")
	position := networkNamed(g.networks, prefix)
	if !found || position < 0 {
		return fmt.Errorf("%.60q names no network; write network:node, where network is one of %s", token, networkNames(g.networks))
	}
	return g.add(position, name)
}

func (g *groupList) add(position int, name string) error {
	n := g.networks[position]
	index, found := locate(n, name)
	if !found {
		return fmt.Errorf("network %s has no node %.60q; use the names of its file, such as %s", n.Name, name, wording.Examples(n.Names))
	}
	if earlier := g.lines[position][index]; earlier > 0 {
		return fmt.Errorf("node %q of network %s is already on line %d; a node can be in one group only, so merge the groups or remove one", name, n.Name, earlier)
	}
	g.lines[position][index] = g.line
	if index >= len(n.Names) {
		g.cut = append(g.cut, n.Name+":"+name)
		return nil
	}
	last := &g.groups[len(g.groups)-1]
	*last = append(*last, network.Node{Network: int32(position), Index: int32(index)})
	return nil
}

func (g *groupList) finish() (alignment.Alignment, error) {
	sizes := make([]int, len(g.networks))
	for i, n := range g.networks {
		sizes[i] = len(n.Names)
	}
	return alignment.New(g.groups, sizes)
}
