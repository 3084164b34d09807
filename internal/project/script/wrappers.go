package script

import (
	"path"
	"slices"
	"strings"

	"yarn2bun/internal/base/wordlist"
)

// A wrapper is a command that runs what its arguments say. Its lists of options are separated by spaces.
type wrapper struct {
	operands operands
	// skipped counts the operands before the command, such as the duration of timeout.
	skipped int
	// verbs, if set, are the subcommands that run something. The others do not.
	verbs string
	// valued are the options that take the next word, and texts those of them whose value is shell text.
	valued, texts string
	// moving are the options that change the folder, and runsElsewhere says that it always changes.
	moving        string
	runsElsewhere bool
	// appends means that the command gets more arguments.
	appends bool
}

// operands says what the words after a wrapper's options are.
type operands int

const (
	aCommand        operands = iota // variables, and then a command with its arguments
	afterDashes                     // a command follows "--"
	onlyAfterDashes                 // the same, and without "--" nothing is known
	oneText                         // shell text, joined with spaces
	textAfterDashes                 // shell text follows "--"
	eachAText                       // each is shell text
	noCommand
)

func wrapperNamed(name string) (wrapper, bool) {
	switch name {
	case "cross-env", "nohup", "exec", "setsid", "dumb-init", "tini", "chronic", "winpty", "cross-var", "caffeinate", "unbuffer",
		"arch", "call", "dbus-run-session":
		return wrapper{}, true
	case "env":
		return wrapper{valued: "-u --unset -C --chdir", moving: "-C --chdir", texts: "-S --split-string"}, true
	case "time":
		return wrapper{valued: "-f --format -o --output"}, true
	case "nice", "ionice", "stdbuf":
		return wrapper{valued: "-n -c -i -o -e"}, true
	case "timeout":
		return wrapper{skipped: 1, valued: "-k --kill-after -s --signal"}, true
	case "gosu", "su-exec", "flock", "taskset":
		return wrapper{skipped: 1, valued: "-w --timeout"}, true
	case "bundle", "poetry", "pipenv", "uv", "volta", "fnm", "nodenv":
		return wrapper{verbs: "exec run", skipped: 1, valued: "--node --using"}, true
	case "firebase":
		return wrapper{verbs: "emulators:exec", operands: eachAText, valued: "--only --project -P --import --config -c"}, true
	case "doppler", "infisical":
		return wrapper{verbs: "run", skipped: 1, operands: afterDashes, texts: "--command", valued: "-p --project -c --config --env"}, true
	case "sudo":
		return wrapper{valued: "-u --user -g --group -D --chdir", moving: "-D --chdir -i"}, true
	case "xvfb-run", "xvfb-maybe":
		return wrapper{valued: "-s --server-args -n --server-num -e --error-file -f --auth-file -w --wait"}, true
	case "xargs":
		return wrapper{valued: "-I -J -n -P -L -d -a -s -E --max-args --max-procs --delimiter --arg-file", appends: true}, true
	case "dotenv", "dotenv-cli":
		return wrapper{operands: afterDashes, valued: "-e -v -p -c"}, true
	case "env-cmd":
		return wrapper{valued: "-f --file -e --environments -r --rc-file"}, true
	case "nyc", "c8":
		return wrapper{valued: "-r --reporter -x --exclude -n --include -o --report-dir --reports-dir " +
			"--temp-dir --temp-directory -i --require -e --extension --nycrc-path -c --config --lines --functions --branches"}, true
	case "npx", "bunx":
		return wrapper{valued: "-p --package", texts: "-c --call"}, true
	case "dotenvx", "dotenv-flow", "mise", "op", "aws-vault", "percy", "onchange", "retry", "sst", "railway":
		return wrapper{operands: afterDashes}, true
	case "cross-env-shell", "eval":
		return wrapper{operands: oneText}, true
	case "trap":
		return wrapper{operands: eachAText, runsElsewhere: true}, true
	case "watch":
		return wrapper{operands: eachAText, valued: "-n --interval"}, true
	case "start-server-and-test", "start-test", "server-test", "parallelshell":
		return wrapper{operands: eachAText, valued: "--expect"}, true
	case "chokidar":
		return wrapper{operands: noCommand, texts: "-c --command"}, true
	case "tsc-watch", "tsup", "tsdown":
		const texts = "--onSuccess --on-success --onFirstSuccess --onFailure --onCompilationComplete"
		return wrapper{operands: noCommand, texts: texts}, true
	case "rollup":
		return wrapper{operands: noCommand, texts: "--watch.onStart --watch.onEnd --watch.onBundleEnd --watch.onError"}, true
	}
	// Such as with-env.sh and wait-for-it.sh.
	if base := path.Base(name); strings.Contains(base, "env") || strings.HasPrefix(base, "wait-") {
		return wrapper{operands: onlyAfterDashes}, true
	}
	return wrapper{}, false
}

// runsSomething reports whether the words after a wrapper's name have the form in which it runs a command.
func (w wrapper) runsSomething(words []word) bool {
	if w.operands == onlyAfterDashes {
		return hasFlag(words, "--")
	}
	return w.verbs == "" || len(words) > 1 && wordlist.Among(words[1].value, w.verbs)
}

// wrapped translates what a wrapper runs. The words start with the wrapper's name.
func (t *translator) wrapped(w wrapper, words []word, at site) {
	before := t.position
	defer func() { t.position = before }()
	if w.runsElsewhere {
		t.moveTo("")
	}
	at.getsArguments = at.getsArguments || w.appends
	at.isSudo = at.isSudo || words[0].is("sudo")
	dashes := slices.IndexFunc(words, func(w word) bool { return w.is("--") })
	if (w.operands == afterDashes || w.operands == onlyAfterDashes) && dashes > 0 {
		t.command(words[dashes+1:], at)
		return
	} else if w.operands == textAfterDashes && dashes > 0 {
		t.shellText(words[dashes+1:], at)
		return
	}
	unread := words[:1:1]
	for rest := words[1:]; len(rest) > 0; {
		switch first := rest[0]; {
		case first.isFlag():
			rest = t.wrapperOption(w, rest, at)
		case w.operands == eachAText:
			t.shellText(rest[:1], site{})
			rest = rest[1:]
		case w.operands == noCommand || w.skipped > 0:
			w.skipped--
			unread, rest = append(unread, first), rest[1:]
		case isAssignment(first):
			name, _, _ := strings.Cut(first.value, "=")
			t.checkAssignment(name, first.from(len(name)+1), first.start)
			t.setVariable(name, first.value[len(name)+1:])
			rest = rest[1:]
		case w.operands == oneText || w.operands == textAfterDashes:
			t.shellText(rest, at)
			return
		default:
			t.command(rest, at)
			return
		}
	}
	t.checkFiles(unread, at)
	t.checkArguments(unread, at)
}

// wrapperOption reads the option that words start with, and returns the words after it.
func (t *translator) wrapperOption(w wrapper, words []word, at site) []word {
	name, _, hasValue := strings.Cut(words[0].fixedPrefix(), "=")
	if wordlist.Among(name, w.moving) {
		t.moveTo("")
	}
	isText := wordlist.Among(name, w.texts)
	switch {
	case hasValue && isText:
		t.shellText([]word{words[0].from(len(name) + 1)}, site{})
	case hasValue || len(words) < 2:
		t.checkArguments(append(made(""), words[0]), at)
	case isText:
		t.shellText(words[1:2], site{})
		return words[2:]
	case wordlist.Among(name, w.valued) && !words[1].isFlag():
		t.checkArguments(append(made(""), words[:2]...), at)
		return words[2:]
	}
	return words[1:]
}

func isAssignment(w word) bool {
	name, _, hasValue := strings.Cut(w.fixedPrefix(), "=")
	return hasValue && name != "" && !needsQuotes(name) && !strings.ContainsAny(name, "/-")
}
