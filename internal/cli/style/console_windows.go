package style

import (
	"os"

	"golang.org/x/sys/windows"
)

// enableColours asks a console to obey escape sequences, and reports whether it will. Otherwise it prints them as text.
func enableColours(console *os.File) bool {
	handle := windows.Handle(console.Fd())
	var mode uint32
	if windows.GetConsoleMode(handle, &mode) != nil {
		return false
	}
	return windows.SetConsoleMode(handle, mode|windows.ENABLE_VIRTUAL_TERMINAL_PROCESSING) == nil
}
