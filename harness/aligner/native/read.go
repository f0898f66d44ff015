package native

import (
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"strings"

	"github.com/nabench/nabench/harness/aligner"
	"github.com/nabench/nabench/harness/network"
)

// ReadColumns reads a file of the job's folder with a group on each line and
// a whitespace-separated column for each network, "-" marking a gap. With two
// networks that is a list of pairs.
func ReadColumns(job *aligner.Job, name string, networks ...aligner.Network) ([]network.Group, error) {
	columns := make([]map[string]network.Node, len(networks))
	for i, n := range networks {
		columns[i] = nodesByName(n)
	}
	return readGroups(job, name, func(fields []string) (network.Group, error) {
		if len(fields) != len(columns) {
			return nil, fmt.Errorf("%d columns for %d networks", len(fields), len(columns))
		}
		var group network.Group
		for i, field := range fields {
			if field == "-" {
				continue
			}
			node, known := columns[i][field]
			if !known {
				return nil, fmt.Errorf("unknown node %.40q in column %d", field, i+1)
			}
			group = append(group, node)
		}
		return group, nil
	})
}

// ReadClusters reads a file of the job's folder with a group on each line, as
// whitespace-separated names in any order.
func ReadClusters(job *aligner.Job, name string, networks ...aligner.Network) ([]network.Group, error) {
	nodes := nodesByName(networks...)
	return readGroups(job, name, func(fields []string) (network.Group, error) {
		group := make(network.Group, len(fields))
		for i, field := range fields {
			node, known := nodes[field]
			if !known {
				return nil, fmt.Errorf("unknown node %.40q", field)
			}
			group[i] = node
		}
		return group, nil
	})
}

// RequireGroups passes on a reader's result if it has exactly want groups. It
// is for programs that always align every node of the smaller network.
func RequireGroups(want int, groups []network.Group, err error) ([]network.Group, error) {
	if err == nil && len(groups) != want {
		return nil, fmt.Errorf("%w: the program wrote %d groups, but a whole run gives %d", aligner.ErrInvalid, len(groups), want)
	}
	return groups, err
}

func readGroups(job *aligner.Job, name string, parse func(fields []string) (network.Group, error)) ([]network.Group, error) {
	text, err := os.ReadFile(filepath.Join(job.Dir, name))
	if errors.Is(err, fs.ErrNotExist) {
		return nil, fmt.Errorf("the program ended without writing %s", name)
	}
	if err != nil {
		return nil, err
	}
	var groups []network.Group
	firstLine := map[network.Node]int{}
	for i, line := range strings.Split(string(text), "\n") {
		fields := strings.Fields(line)
		if len(fields) == 0 {
			continue
		}
		group, err := parse(fields)
		if err != nil {
			return nil, fmt.Errorf("%w: %s:%d: %w", aligner.ErrInvalid, name, i+1, err)
		}
		for _, node := range group {
			if first, repeated := firstLine[node]; repeated {
				return nil, fmt.Errorf("%w: %s:%d: repeats a node of line %d; groups must not overlap", aligner.ErrInvalid, name, i+1, first)
			}
			firstLine[node] = i + 1
		}
		groups = append(groups, group)
	}
	return groups, nil
}

func nodesByName(networks ...aligner.Network) map[string]network.Node {
	nodes := map[string]network.Node{}
	for _, n := range networks {
		for i, name := range n.Names {
			nodes[name] = n.Node(int32(i))
		}
	}
	return nodes
}
