package host

import (
	"errors"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
)

// threadVariables tell runtimes and numerical libraries how many threads to use.
var threadVariables = []string{
	"GOMAXPROCS", "OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS", "GOTO_NUM_THREADS", "MKL_NUM_THREADS",
	"BLIS_NUM_THREADS", "VECLIB_MAXIMUM_THREADS", "NUMEXPR_NUM_THREADS", "NUMBA_NUM_THREADS",
	"RAYON_NUM_THREADS", "JULIA_NUM_THREADS",
}

// Variables that a plugin does not inherit: they say where the study's files
// are, change how a run uses its cores or memory, or belong to go-plugin. The
// rest pass, since programs need library paths and licence settings.
var (
	withheldNames = []string{
		"OLDPWD", "_", "INIT_CWD", "DIRENV_DIR", "PBS_O_WORKDIR", "SGE_O_WORKDIR", "LS_SUBCWD", "SUDO_COMMAND",
		"GOGC", "GOMEMLIMIT", "GODEBUG", "GOTRACEBACK", "MKL_DOMAIN_NUM_THREADS", "MKL_DYNAMIC",
	}
	withheldPrefixes = []string{"OMP_", "GOMP_", "KMP_", "SLURM_", "SBATCH_", "PLUGIN_"}
	// Stack sizes are kept, as a program may crash without them.
	keptSuffix = "STACKSIZE"
)

func environment(inherited []string, dir string, cores int) []string {
	env := slices.DeleteFunc(slices.Clone(inherited), func(setting string) bool {
		name, _, _ := strings.Cut(setting, "=")
		hasPrefix := func(prefix string) bool { return strings.HasPrefix(name, prefix) }
		return slices.Contains(withheldNames, name) ||
			slices.ContainsFunc(withheldPrefixes, hasPrefix) && !strings.HasSuffix(name, keptSuffix)
	})
	return override(env, append(threadSettings(cores), "PWD="+dir))
}

func threadSettings(cores int) []string {
	settings := make([]string, len(threadVariables))
	for i, name := range threadVariables {
		settings[i] = name + "=" + strconv.Itoa(cores)
	}
	return settings
}

// override leaves one setting of each name, since programs differ on which of
// two they take.
func override(env, settings []string) []string {
	env = slices.Clone(env)
	for _, setting := range settings {
		name, _, _ := strings.Cut(setting, "=")
		env = slices.DeleteFunc(env, func(old string) bool { return strings.HasPrefix(old, name+"=") })
		env = append(env, setting)
	}
	return env
}

// withProgramPath returns argv with a bare program name looked up on PATH.
func withProgramPath(argv []string) ([]string, error) {
	if len(argv) == 0 {
		return nil, errors.New("no program is named")
	}
	argv = slices.Clone(argv)
	if !strings.Contains(argv[0], "/") {
		path, err := exec.LookPath(argv[0])
		if err != nil {
			return nil, exec.ErrNotFound
		}
		argv[0] = path
	}
	return argv, nil
}

// newScratch makes a private folder whose path is short enough for a socket,
// which may have about 100 bytes in all.
func newScratch() (string, error) {
	const longestParent = 40
	if parent := os.TempDir(); filepath.IsAbs(parent) && len(parent) <= longestParent {
		if dir, err := os.MkdirTemp(parent, "nabench-"); err == nil {
			return dir, nil
		}
	}
	return os.MkdirTemp("/tmp", "nabench-")
}
