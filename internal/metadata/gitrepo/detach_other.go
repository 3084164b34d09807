//go:build !unix

package gitrepo

import "os/exec"

// detach does nothing on Windows, where BatchMode alone keeps ssh quiet.
func detach(*exec.Cmd) {}
