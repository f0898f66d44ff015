// Package slurm carries out a plan as Slurm job arrays. Each array task is this
// binary again, doing one run into the same results folder.
package slurm

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"os/exec"
	"regexp"
	"slices"
	"strconv"
	"strings"
)

// ask runs a Slurm command and returns its standard output.
func ask(ctx context.Context, name string, args ...string) (string, error) {
	cmd := exec.CommandContext(ctx, name, args...)
	var complaint bytes.Buffer
	cmd.Stderr = &complaint
	out, err := cmd.Output()
	switch {
	case errors.Is(err, exec.ErrNotFound):
		return "", fmt.Errorf("%s is not on PATH; give the command on the cluster's login node", name)
	case err != nil:
		return "", fmt.Errorf("%s: %w: %s", name, err, strings.TrimSpace(complaint.String()))
	}
	return string(out), nil
}

// capacity is the most that one request may ask for.
type capacity struct {
	arraySize, cpus int
	memoryMiB       int64
}

func askCapacity(ctx context.Context, partition string) (capacity, error) {
	config, err := ask(ctx, "scontrol", "show", "config")
	if err != nil {
		return capacity{}, err
	}
	nodes, err := ask(ctx, "sinfo", "--all", "--noheader", "--Node", "--format=%P %c %m")
	if err != nil {
		return capacity{}, err
	}
	return parseCapacity(config, nodes, partition)
}

var arrayLimit = regexp.MustCompile(`(?:MaxArraySize|max_array_tasks)\s*=\s*(\d+)`)

func parseCapacity(config, nodes, partition string) (c capacity, err error) {
	var limits []int
	for _, match := range arrayLimit.FindAllStringSubmatch(config, -1) {
		limit, _ := strconv.Atoi(match[1]) // all digits
		limits = append(limits, limit)
	}
	if len(limits) == 0 || slices.Min(limits) == 0 {
		return c, errors.New("this cluster does not allow job arrays (MaxArraySize); run the study inside one job, with --executor local")
	}
	c.arraySize = slices.Min(limits)
	for line := range strings.Lines(nodes) {
		var name string
		var node capacity
		if _, err := fmt.Sscan(line, &name, &node.cpus, &node.memoryMiB); err != nil {
			continue
		}
		name, isDefault := strings.CutSuffix(name, "*")
		wanted := partition == "" && isDefault || slices.Contains(strings.Split(partition, ","), name)
		// Both figures come from one node, so that some node can meet any request.
		if wanted && (node.cpus > c.cpus || node.cpus == c.cpus && node.memoryMiB > c.memoryMiB) {
			c.cpus, c.memoryMiB = node.cpus, node.memoryMiB
		}
	}
	if c.cpus == 0 {
		return c, fmt.Errorf("sinfo lists no node in partition %q (empty for the default); name another with --slurm-partition", partition)
	}
	return c, nil
}

// A taskID is one task of one job array.
type taskID struct {
	array string // the job's name
	index int
}

// A taskState is Slurm's word for where a task is. It is empty for a task that
// Slurm has forgotten or never had.
type taskState string

func (s taskState) ended() bool {
	return slices.Contains([]taskState{
		"", "BOOT_FAIL", "CANCELLED", "COMPLETED", "DEADLINE", "FAILED", "NODE_FAIL", "OUT_OF_MEMORY", "PREEMPTED", "TIMEOUT",
	}, s)
}

// askStates goes by job names, which are stored before sbatch is called, so no
// crash can leave a job that the folder does not know of.
func askStates(ctx context.Context, arrays []*array) (map[taskID]taskState, error) {
	states := map[taskID]taskState{}
	if len(arrays) == 0 {
		return states, nil
	}
	names := make([]string, len(arrays))
	for i, a := range arrays {
		names[i] = a.Name
	}
	out, err := ask(ctx, "squeue", "--all", "--noheader", "--array", "--states=all", "--name="+strings.Join(names, ","), "--format=%j %K %T")
	for line := range strings.Lines(out) {
		var id taskID
		var state taskState
		if _, err := fmt.Sscan(line, &id.array, &id.index, &state); err == nil {
			states[id] = state
		}
	}
	return states, err
}
