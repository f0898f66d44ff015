package store

// A Machine is where and in what state a run was timed.
type Machine struct {
	Hostname string `json:"hostname"`
	OS       string `json:"os"` // such as linux/amd64
	Kernel   string `json:"kernel"`
	CPUModel string `json:"cpu_model"`
	// Governor is the CPU frequency governor, or empty if there is none to read.
	Governor    string  `json:"governor"`
	LogicalCPUs int     `json:"logical_cpus"` // that this process may use
	MemoryBytes int64   `json:"memory_bytes"` // that this process may use
	Load        float64 `json:"load"`         // one-minute average
}

// A Grant is the cores given to one run.
type Grant struct {
	// CPUs holds logical CPU numbers; their count is the cores granted.
	CPUs []int `json:"cpus"`
	// Physical is the number of distinct physical cores among them.
	Physical int `json:"physical_cores"`
	// Pinned is false where the system cannot pin processes, as on macOS.
	Pinned bool `json:"pinned"`
}

// Threaded reports whether some of the CPUs are threads of one physical core.
func (g Grant) Threaded() bool { return g.Physical > 0 && g.Physical < len(g.CPUs) }
