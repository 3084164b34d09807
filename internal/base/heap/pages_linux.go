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

var hasHugePages bool

// hugeHeap is how much of the heap gets huge pages. It is enough for 20,000 packages.
const hugePage, hugeHeap = 2 << 20, 64 << 20

// preferHugePages has the start of the heap backed by 2 MiB pages where Linux gives those only on request.
// Faulting in 4 KiB pages is otherwise a large part of a run, in a virtual machine more than half.
func preferHugePages() {
	if mode, _ := os.ReadFile("/sys/kernel/mm/transparent_hugepage/enabled"); !strings.Contains(string(mode), "[madvise]") {
		return
	}
	// The runtime would abort if it could not map this much.
	probe, err := syscall.Mmap(-1, 0, 2*hugeHeap, syscall.PROT_READ|syscall.PROT_WRITE, syscall.MAP_ANON|syscall.MAP_PRIVATE)
	if err != nil || syscall.Munmap(probe) != nil {
		return
	}
	// What is left before the next boundary cannot be a huge page, so it is set aside untouched.
	aside[0] = make([]byte, 128<<10)
	aside[1] = make([]byte, hugePage-(uintptr(unsafe.Pointer(&aside[0][0]))+uintptr(len(aside[0])))%hugePage)
	// The block is never touched. Once it is collected, all else is allocated from its addresses.
	hasHugePages = syscall.Madvise(make([]byte, hugeHeap), syscall.MADV_HUGEPAGE) == nil
	runtime.GC()
}

// expect has another core fault in the next bytes of the heap. If nothing comes after them, their end gets small pages,
// since most of a huge one would stay unused.
func expect(bytes int, isLast bool) {
	if !hasHugePages {
		return
	}
	const populateWrite, page, large = 23, 4 << 10, 33 << 10
	// A large block comes from where the heap has got to. A constant size would put it on the stack.
	block := make([]byte, large+bytes%2)
	start := uintptr(unsafe.Pointer(&block[0])) &^ (page - 1)
	end := start + uintptr(min(bytes, hugeHeap))
	advise := func(at, length, advice uintptr) { _, _, _ = syscall.Syscall(syscall.SYS_MADVISE, at, length, advice) }
	go func() {
		// One call for each huge page, so that a fault of the caller's own waits for no more than that.
		for at := start&^(hugePage-1) + hugePage; at < end; at += hugePage {
			if isLast && end-at < hugePage {
				advise(at, 3*hugePage, syscall.MADV_NOHUGEPAGE)
				advise(at, end-at, populateWrite)
			} else {
				advise(at, page, populateWrite)
			}
		}
	}()
}
