//go:build !linux

package heap

func preferHugePages() {}

func expect(int, bool) {}
