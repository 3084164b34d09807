package gitrepo

import (
	"context"
	"os"
	"path/filepath"
	"strings"
)

// quietSSH returns the variables with which ssh fails where it would ask for a passphrase or about a host's key.
// Several fetches run at once behind a progress bar, so nobody would see the question.
func quietSSH(ctx context.Context, dir string) []string {
	variables := []string{"SSH_ASKPASS_REQUIRE=never"}
	command := os.Getenv("GIT_SSH_COMMAND")
	if command == "" {
		configured, _ := git(ctx, dir, "config", "core.sshCommand") // it fails if that is not set
		command = strings.TrimSpace(configured)
	}
	if command == "" && os.Getenv("GIT_SSH") == "" {
		command = "ssh"
	}
	program, _, _ := strings.Cut(command, " ")
	if strings.TrimSuffix(filepath.Base(program), ".exe") != "ssh" {
		return variables // another program may not know the option
	}
	return append(variables, "GIT_SSH_COMMAND="+command+" -o BatchMode=yes")
}
