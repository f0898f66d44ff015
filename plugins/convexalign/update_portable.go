//go:build !amd64 || purego

package convexalign

func (u *update) apply() { u.applyPortable() }
