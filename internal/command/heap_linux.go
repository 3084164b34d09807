package command

import (
	"os"
	"runtime"
	"strings"
	"syscall"
)

// preferHugePages has the start of the heap backed by 2 MiB pages where Linux gives those only on request.
// Faulting in 4 KiB pages is otherwise a large part of a run, in a virtual machine more than half.
func preferHugePages() {
	const size = 256 << 20
	if mode, _ := os.ReadFile("/sys/kernel/mm/transparent_hugepage/enabled"); !strings.Contains(string(mode), "[madvise]") {
		return
	}
	// The runtime would abort if it could not map this much.
	probe, err := syscall.Mmap(-1, 0, 2*size, syscall.PROT_READ|syscall.PROT_WRITE, syscall.MAP_ANON|syscall.MAP_PRIVATE)
	if err != nil || syscall.Munmap(probe) != nil {
		return
	}
	// The block is never touched. Once it is collected, all else is allocated from its addresses.
	_ = syscall.Madvise(make([]byte, size), syscall.MADV_HUGEPAGE)
	runtime.GC()
}
