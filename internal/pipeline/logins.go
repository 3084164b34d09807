package pipeline

import (
	"bytes"
	"cmp"
	"path/filepath"

	"yarn2bun/internal/base/diag"
	"yarn2bun/internal/base/limit"
	"yarn2bun/internal/base/secret"
	"yarn2bun/internal/base/textfile"
	"yarn2bun/pkg/model"
)

const (
	loginNotFound   = "a URL has credentials, which records never hold, and the project's files do not have them"
	runInProject    = "run this command in the project, or name it with --root"
	loginInLockfile = "bun.lock has a URL with a password or token, as the project's files do; " +
		"move it to a credential helper or to .npmrc"
)

// collectLogins finds the credentials in the URLs of the project's files.
func (r *Run) collectLogins() secret.Vault {
	root := r.root()
	files := []string{filepath.Join(root, "yarn.lock"), filepath.Join(root, ".yarnrc.yml"), filepath.FromSlash(r.s.Begin.Lockfile)}
	for _, w := range r.s.Workspaces {
		files = append(files, filepath.Join(root, w.Path, "package.json"))
	}
	logins := secret.Vault{}
	for _, file := range files {
		text, _ := textfile.ReadFile(cmp.Or(file, "."), file, limit.Lockfile) // what cannot be read shows as a missing login
		logins.Collect(text)
	}
	return logins
}

// reveal puts the credentials that records hide back into the URLs of a text.
func (r *Run) reveal(text string) (string, error) {
	if !secret.IsHidden(text) {
		return text, nil
	}
	revealed, ok := r.logins().Reveal(text)
	if !ok {
		return "", diag.Errorf(model.Source{}, runInProject, loginNotFound)
	}
	return revealed, nil
}

func (r *Run) revealLockfile(text []byte) ([]byte, error) {
	if !bytes.Contains(text, []byte(secret.Mask+"@")) {
		return text, nil
	}
	revealed, err := r.reveal(string(text))
	if err == nil && revealed != string(text) && secret.HasCredential(revealed) {
		var warnings diag.Warnings
		warnings.Addf(diag.CredentialsInURL, model.Source{}, loginInLockfile)
		r.s.Warn("bunemit", warnings)
	}
	return []byte(revealed), err
}
