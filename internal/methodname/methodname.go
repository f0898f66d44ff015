// Package methodname holds the one rule for a method's name, which plugins,
// manifests and scaffolds must agree on.
package methodname

import "regexp"

var pattern = regexp.MustCompile(`^[a-z0-9][a-z0-9_-]*$`)

// Valid reports whether name is lower-case letters, digits, '-' and '_',
// starting with a letter or digit.
func Valid(name string) bool { return pattern.MatchString(name) }
