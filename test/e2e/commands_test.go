package e2e

import (
	"io"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/creack/pty"

	. "yarn2bun/internal/testbed"
)

func TestEveryCommandIsUnderTest(t *testing.T) {
	folders, err := os.ReadDir(filepath.Join(Checkout(), "cmd"))
	if err != nil {
		t.Fatal(err)
	}
	var names []string
	for _, folder := range folders {
		names = append(names, folder.Name())
	}
	Equal(t, "the list in internal/cli/commands", strings.Join(commands, " "), strings.Join(names, " "))
}

func TestHelpVersionAndUsage(t *testing.T) {
	each(t, commands, func(p *Project, name string) {
		p.OK(name+" --help", "Example", name+" [options]")
		p.OK(name+" --version", name+" version 0.")
		for _, wrong := range []string{"--nonsense", "one two", "--completion cmd"} {
			refusal := p.Exits(2, name+" "+wrong, name+": error: ", "--help")
			Equal(p.T, "stdout", refusal.Out, "")
		}
	})
}

func TestCompletion(t *testing.T) {
	const completeInBash = `source <(NAME --completion bash)
		COMP_WORDS=(NAME --co) COMP_CWORD=1
		_NAME
		echo "${COMPREPLY[@]}"`
	each(t, commands, func(p *Project, name string) {
		p.OK(strings.ReplaceAll(completeInBash, "NAME", name), "--completion")
		p.OK(name+" --completion fish", "complete -c "+name)
		p.OK(name+" --completion zsh", "compdef")
	})
}

// inTerminal runs a line with a terminal for all three streams.
func inTerminal(p *Project, line string) (output string, code int) {
	p.T.Helper()
	cmd := p.Command(p.T.Context(), "export TERM=xterm; "+line)
	terminal, err := pty.StartWithSize(cmd, &pty.Winsize{Rows: 40, Cols: 120})
	if err != nil {
		p.T.Fatal(err)
	}
	defer terminal.Close()
	text, _ := io.ReadAll(terminal) // The end of the command shows as an error.
	_ = cmd.Wait()
	return string(text), cmd.ProcessState.ExitCode()
}

func TestTerminalGetsAHintNotAHang(t *testing.T) {
	each(t, []string{"ylparse", "pkgmeta", "hoist", "bunemit", "buncheck"}, func(p *Project, name string) {
		output, code := inTerminal(p, name)
		Contains(p.T, output, "standard input is a terminal")
		if code != 2 {
			p.T.Errorf("exit %d, want 2", code)
		}
	})
}

func TestColourAndProgressOnATerminalOnly(t *testing.T) {
	const escape, green, bold, progress = "\x1b", "\x1b[32m", "\x1b[1m", "metadata"
	p := small(start(t))

	output, _ := inTerminal(p, "unset NO_COLOR; yarn2bun --cache-dir ../first")
	Contains(t, output, green+"Wrote", progress)

	// Now NO_COLOR is set, and there is nothing to fetch.
	output, _ = inTerminal(p, "yarn2bun --cache-dir ../first")
	Contains(t, output, "!"+green, "!"+bold, "!"+progress)

	p.OK("unset NO_COLOR; yarn2bun --cache-dir ../second", "!"+escape, "!"+progress)
}
