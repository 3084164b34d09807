package command

import (
	"fmt"
	"strings"

	"github.com/urfave/cli/v2"
)

// The scripts ask the command itself for flags, and leave file names to the shell.
const (
	bashCompletion = `_NAME() {
  local word=${COMP_WORDS[COMP_CWORD]}
  [[ $word == -* ]] && COMPREPLY=($(compgen -W "$(NAME - --generate-bash-completion)" -- "$word"))
}
complete -o default -F _NAME NAME
`
	zshCompletion = `_NAME() {
  if [[ $PREFIX == -* ]]; then compadd -- ${(f)"$(SHELL= NAME - --generate-bash-completion)"}; else _files; fi
}
compdef _NAME NAME
`
)

func printCompletion(app *cli.App, shell string) (err error) {
	var script string
	switch shell {
	case "bash":
		script = strings.ReplaceAll(bashCompletion, "NAME", app.Name)
	case "zsh":
		script = strings.ReplaceAll(zshCompletion, "NAME", app.Name)
	case "fish":
		if script, err = app.ToFishCompletion(); err != nil {
			return err
		}
	default:
		return UsageError(fmt.Sprintf("no completion for %q: choose bash, zsh or fish", shell))
	}
	_, err = fmt.Fprint(app.Writer, script)
	return err
}
