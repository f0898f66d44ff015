// Package slurm carries out a plan as Slurm job arrays. Each array task is this
// binary again, doing one run into the same results folder.
package slurm

import (
	"bytes"
	"cmp"
	"context"
	"errors"
	"fmt"
	"os"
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
	cmd.Env, cmd.Stderr = withoutPreferences(os.Environ()), &complaint
	out, err := cmd.Output()
	switch {
	case errors.Is(err, exec.ErrNotFound):
		return "", fmt.Errorf("%s is not on PATH; give the command on the cluster's login node", name)
	case err != nil:
		return "", fmt.Errorf("%s: %w: %s", name, err, strings.TrimSpace(complaint.String()))
	}
	return string(out), nil
}

// withoutPreferences drops the settings that would filter or reshape what
// Slurm's commands print, or make sbatch wait for its jobs.
func withoutPreferences(env []string) (kept []string) {
	var cluster []string
	for _, setting := range env {
		name, value, _ := strings.Cut(setting, "=")
		if command, _, _ := strings.Cut(name, "_"); !slices.Contains([]string{"SQUEUE", "SINFO", "SCONTROL"}, command) && name != "SBATCH_WAIT" {
			kept = append(kept, setting)
		}
		if name == "SBATCH_CLUSTERS" && value != "" {
			cluster = []string{"SLURM_CLUSTERS=" + value} // look for jobs where they are sent
		}
	}
	return append(kept, cluster...)
}

// capacity is the most that one request may ask for.
type capacity struct {
	arraySize int
	// nodes has each kind of node in the partition.
	nodes []resources
}

func askCapacity(ctx context.Context, partition string) (capacity, error) {
	config, err := ask(ctx, "scontrol", "show", "config")
	if err != nil {
		return capacity{}, err
	}
	nodes, err := ask(ctx, "sinfo", "--all", "--noheader", "--Node", "--format=%P %c %m %X %Y")
	if err != nil {
		return capacity{}, err
	}
	return parseCapacity(config, nodes, cmp.Or(partition, os.Getenv("SBATCH_PARTITION")))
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
		var node resources
		var sockets, perSocket int
		if n, _ := fmt.Sscan(line, &name, &node.cores, &node.memoryMiB, &sockets, &perSocket); n < 3 {
			continue
		}
		// A node's CPUs are its threads or its cores, as the site chooses.
		node.cores = min(node.cores, cmp.Or(sockets*perSocket, node.cores))
		name, isDefault := strings.CutSuffix(name, "*")
		wanted := partition == "" && isDefault || slices.Contains(strings.Split(partition, ","), name)
		if wanted && !slices.Contains(c.nodes, node) {
			c.nodes = append(c.nodes, node)
		}
	}
	if len(c.nodes) == 0 {
		return c, fmt.Errorf("sinfo lists no node in partition %q (empty for the default); name another with --slurm-partition", partition)
	}
	return c, nil
}

// A taskID is one task of one job array.
type taskID struct {
	array string // the job's name
	index int
}

// A taskState is Slurm's word for where a task is.
type taskState string

const (
	// unlisted is a task that squeue has forgotten, never had, or does not show.
	unlisted taskState = ""
	timedOut taskState = "TIMEOUT"
)

// interrupted reports whether the cluster ended the task, and not a person or a fault of its own.
func (s taskState) interrupted() bool { return s == timedOut || s == "PREEMPTED" || s == "NODE_FAIL" }

func (s taskState) ended() bool {
	return s.interrupted() || slices.Contains([]taskState{"BOOT_FAIL", "CANCELLED", "COMPLETED", "DEADLINE", "FAILED", "OUT_OF_MEMORY"}, s)
}

// askStates goes by job names, which are stored before sbatch is called, so no
// crash can leave a job that the folder does not know of.
func askStates(ctx context.Context, arrays []*array) (map[taskID]taskState, error) {
	const mostNames = 2000 // that one argument has room for
	states := map[taskID]taskState{}
	for some := range slices.Chunk(arrays, mostNames) {
		var names []string
		for _, a := range some {
			names = append(names, a.Name)
		}
		out, err := ask(ctx, "squeue", "--all", "--noheader", "--array", "--states=all", "--name="+strings.Join(names, ","), "--format=%j %K %T")
		if err != nil {
			return nil, err
		}
		for line := range strings.Lines(out) {
			var id taskID
			var state taskState
			if _, err := fmt.Sscan(line, &id.array, &id.index, &state); err == nil {
				states[id] = state
			}
		}
	}
	return states, nil
}
