package pipeline

import (
	"bytes"
	"cmp"
	"path/filepath"
	"slices"
	"strings"

	"yarn2bun/internal/base/addr"
	"yarn2bun/internal/base/diag"
	"yarn2bun/internal/base/jsonio"
	"yarn2bun/internal/base/limit"
	"yarn2bun/internal/base/secret"
	"yarn2bun/internal/base/textfile"
	"yarn2bun/internal/yarn/config"
	"yarn2bun/pkg/model"
)

const (
	loginNotFound   = "a URL has credentials, which records never hold, and the project's files do not have them"
	addressNotFound = "a registry's address has a private part, which records never hold, and the settings do not have it"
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

// reveal puts back into an address what records hide of it.
func (r *Run) reveal(address string) (string, error) {
	address, err := r.revealConcealed(address)
	if err != nil {
		return "", err
	}
	return r.revealLogins(address)
}

// revealConcealed puts the private part of a registry's address back, from the settings.
func (r *Run) revealConcealed(address string) (string, error) {
	if !secret.IsConcealed(address) {
		return address, nil
	}
	settings, err := r.settings()
	if err != nil {
		return "", err
	}
	revealed, ok := settings.Reveal(address)
	if !ok {
		return "", diag.Errorf(model.Source{}, runInProject, addressNotFound)
	}
	return revealed, nil
}

// revealLogins puts the credentials back into the URLs of a text, from the project's files.
func (r *Run) revealLogins(text string) (string, error) {
	if !secret.IsHidden(text) {
		return text, nil
	}
	revealed, ok := r.logins().Reveal(text)
	if !ok {
		return "", diag.Errorf(model.Source{}, runInProject, loginNotFound)
	}
	return revealed, nil
}

// revealLockfile completes the URLs that Bun needs in full. The project's files have each of them already.
func (r *Run) revealLockfile(text []byte) ([]byte, error) {
	if !bytes.Contains(text, []byte("${")) && !bytes.Contains(text, []byte(secret.Mask)) {
		return text, nil
	}
	text, hasToken, err := r.revealAddresses(text)
	if err != nil {
		return nil, err
	}
	if bytes.Contains(text, []byte(secret.Mask+"@")) {
		revealed, err := r.revealLogins(string(text))
		if err != nil {
			return nil, err
		}
		hasToken = hasToken || revealed != string(text) && secret.HasCredential(revealed)
		text = []byte(revealed)
	}
	if hasToken {
		var warnings diag.Warnings
		warnings.Addf(diag.CredentialsInURL, model.Source{}, loginInLockfile)
		r.s.Warn("bunemit", warnings)
	}
	return text, nil
}

// revealAddresses reveals the concealed addresses of entries that bun.lock could not leave out.
func (r *Run) revealAddresses(text []byte) (revealed []byte, hasToken bool, err error) {
	if !bytes.Contains(text, []byte("${")) && !bytes.Contains(text, []byte("/"+secret.Mask+"/")) {
		return text, false, nil
	}
	var replacements []string
	for _, e := range r.s.Entries {
		if e.Kind != model.KindRegistry || !secret.IsConcealed(e.Resolved) {
			continue
		}
		address, err := r.revealConcealed(e.Resolved)
		if err != nil {
			return nil, false, err
		}
		replacements = append(replacements, jsonio.Quote(e.Resolved), jsonio.Quote(addr.Escape(address)))
		hasToken = hasToken || slices.ContainsFunc(r.config.Routes, (*config.Route).HasToken)
	}
	return []byte(strings.NewReplacer(replacements...).Replace(string(text))), hasToken, nil
}
