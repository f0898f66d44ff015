//go:build !linux

package vec

func preferHugePages(Strip) {}
