// Package style colours text for a terminal.
package style

import (
	"os"

	"golang.org/x/term"
)

// Painter colours text, or leaves it plain if it is false.
type Painter bool

// For returns a Painter that colours if file is a terminal and NO_COLOR is not set.
func For(file *os.File) Painter {
	if os.Getenv("NO_COLOR") != "" || os.Getenv("TERM") == "dumb" {
		return false
	}
	return Painter(term.IsTerminal(int(file.Fd())) && enableColours(file))
}

func (p Painter) paint(code, text string) string {
	if !p {
		return text
	}
	return "\x1b[" + code + "m" + text + "\x1b[0m"
}

// Bold marks a heading or a command.
func (p Painter) Bold(text string) string { return p.paint("1", text) }

// Red marks an error or a removal.
func (p Painter) Red(text string) string { return p.paint("31", text) }

// Green marks a success or an addition.
func (p Painter) Green(text string) string { return p.paint("32", text) }

// Yellow marks a warning.
func (p Painter) Yellow(text string) string { return p.paint("33", text) }
