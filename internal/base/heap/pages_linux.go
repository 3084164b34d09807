package heap

import (
	"os"
	"runtime"
	"strings"
	"syscall"
	"unsafe"
)

// aside keeps the allocator out of the small pages.
var aside [2][]byte

// preferHugePages has the start of the heap backed by 2 MiB pages where Linux gives those only on request.
// Faulting in 4 KiB pages is otherwise a large part of a run, in a virtual machine more than half.
func preferHugePages() {
	const size, hugePage = 256 << 20, 2 << 20
	if mode, _ := os.ReadFile("/sys/kernel/mm/transparent_hugepage/enabled"); !strings.Contains(string(mode), "[madvise]") {
		return
	}
	// The runtime would abort if it could not map this much.
	probe, err := syscall.Mmap(-1, 0, 2*size, syscall.PROT_READ|syscall.PROT_WRITE, syscall.MAP_ANON|syscall.MAP_PRIVATE)
	if err != nil || syscall.Munmap(probe) != nil {
		return
	}
	// What is left before the next boundary cannot be a huge page, so it is set aside untouched.
	aside[0] = make([]byte, 128<<10)
	aside[1] = make([]byte, hugePage-(uintptr(unsafe.Pointer(&aside[0][0]))+uintptr(len(aside[0])))%hugePage)
	// The block is never touched. Once it is collected, all else is allocated from its addresses.
	_ = syscall.Madvise(make([]byte, size), syscall.MADV_HUGEPAGE)
	runtime.GC()
}
