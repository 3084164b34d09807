package e2e

import (
	"io"
	"strings"
	"testing"

	"github.com/creack/pty"

	. "yarn2bun/internal/testbed"
)

var commands = []string{"ylparse", "wsscan", "pkgmeta", "hoist", "bunemit", "buncheck", "yarn2bun"}

// inTerminal runs a line with a terminal for all three streams.
func inTerminal(p *Project, line string) (output string, code int) {
	p.T.Helper()
	cmd := p.Command(p.T.Context(), "export TERM=xterm; "+line)
	terminal, err := pty.StartWithSize(cmd, &pty.Winsize{Rows: 40, Cols: 120})
	if err != nil {
		p.T.Fatal(err)
	}
	defer terminal.Close()
	text, _ := io.ReadAll(terminal) // ends with an error when the command does
	_ = cmd.Wait()
	return string(text), cmd.ProcessState.ExitCode()
}

func TestHelpVersionAndUsage(t *testing.T) {
	each(t, commands, func(p *Project, name string) {
		p.OK(name+" --help", "Example", name+" [options]")
		p.OK(name+" --version", name+" version 0.")
		for _, wrong := range []string{" --nonsense", " one two", " --completion cmd"} {
			Equal(p.T, "stdout", p.Exits(2, name+wrong, name+": error: ", "--help").Out, "")
		}
		p.OK(`source <(`+name+` --completion bash); COMP_WORDS=(`+name+` --co) COMP_CWORD=1; _`+name+`; echo "${COMPREPLY[@]}"`, "--completion")
		p.OK(name+" --completion fish; "+name+" --completion zsh", "complete -c "+name, "compdef")
	})
}

func TestBadFlagValues(t *testing.T) {
	p := small(start(t))
	for flags, want := range map[string]string{
		"--bun 1.1": "needs Bun 1.2", "--bun new": "not a version", "--strategy best": "frequency", "--registry example.com": "http", "--timeout 0s": "above zero",
	} {
		p.Exits(2, "hoist "+flags+" < /dev/null", want)
	}
}

func TestTerminalGetsAHintNotAHang(t *testing.T) {
	each(t, []string{"ylparse", "pkgmeta", "hoist", "bunemit", "buncheck"}, func(p *Project, name string) {
		if output, code := inTerminal(p, name); code != 2 || !strings.Contains(output, "standard input is a terminal") {
			p.T.Errorf("exit %d: %s", code, output)
		}
	})
}

func TestColourAndProgressOnATerminalOnly(t *testing.T) {
	p := small(start(t))
	output, _ := inTerminal(p, "unset NO_COLOR; yarn2bun --cache-dir ../1")
	Contains(t, output, "\x1b[32mWrote", "metadata")
	output, _ = inTerminal(p, "yarn2bun --cache-dir ../1")
	Contains(t, output, "!\x1b[32m", "!\x1b[1m", "!metadata")
	p.OK("unset NO_COLOR; yarn2bun --cache-dir ../2", "!\x1b", "!metadata")
}

func TestClosedPipeEndsQuietly(t *testing.T) {
	p := small(start(t))
	p.OK("ylparse yarn.lock | hoist > ../stream; bunemit -o bun.lock < ../stream; mkfifo ../pipe")
	for _, line := range []string{"ylparse yarn.lock", "wsscan", "pkgmeta", "hoist", "bunemit", "buncheck", "yarn2bun"} {
		// Descriptor 4 writes to a pipe whose only reader has gone.
		Equal(t, line, p.OK("exec 3<>../pipe 4>../pipe 3<&-; "+line+" < ../stream >&4").Err, "")
	}
}

func TestWsscanAlone(t *testing.T) {
	p := start(t)
	p.Write("package.json", `{"name":"root","workspaces":{"packages":["p/**"]},"resolutions":{"a":"1"}}`, "p/x/y/package.json", `{"name":"y","version":"1.0.0"}`,
		"p/x/node_modules/z/package.json", `{"name":"z","version":"1.0.0"}`, "p/.hidden/package.json", `{"name":"h","version":"1.0.0"}`)
	Equal(t, "the names", p.OK(`cd ..; wsscan project | jq -r 'select(.type == "workspace").name'`).Out, "root\ny\n")
	p.OK("wsscan", `"resolutions":[{"selector":"a","value":"1","line":1}]`, `"registry":"`+p.Registry.URL+`"`, `{"type":"end"}`)
	p.Exits(1, "wsscan | hoist", "start the pipeline with `ylparse")
	p.Exits(1, "ylparse absent.lock | wsscan", `!"end"`)
}

func TestOutputFileSurvivesAFailure(t *testing.T) {
	p := small(start(t))
	p.Write("bun.lock", "old")
	p.Exits(1, "ylparse yarn.lock | bunemit -o bun.lock", "put `hoist` before")
	Equal(t, "bun.lock", p.Read("bun.lock"), "old")
	Equal(t, "stdout", p.OK("chmod 640 bun.lock; "+headline+" -o bun.lock").Out, "")
	p.OK("ls -lA; cat bun.lock", "-rw-r-----", "!.tmp", `"a/b"`)
}
