package pipeline

import (
	"bytes"
	"cmp"
	"path/filepath"
	"sync"

	"yarn2bun/internal/base/diag"
	"yarn2bun/internal/base/limit"
	"yarn2bun/internal/base/secret"
	"yarn2bun/internal/base/textfile"
	"yarn2bun/internal/stream"
	"yarn2bun/pkg/model"
)

// A vault takes the credentials that records hide from the project's own files.
type vault struct {
	s      *stream.Stream
	logins func() secret.Vault
}

func newVault(s *stream.Stream) *vault {
	return &vault{s, sync.OnceValue(func() secret.Vault {
		root := filepath.FromSlash(s.Begin.Root)
		files := []string{filepath.Join(root, "yarn.lock"), filepath.Join(root, ".yarnrc.yml"), filepath.FromSlash(s.Begin.Lockfile)}
		for _, w := range s.Workspaces {
			files = append(files, filepath.Join(root, w.Path, "package.json"))
		}
		logins := secret.Vault{}
		for _, file := range files {
			text, _ := textfile.ReadFile(cmp.Or(file, "."), file, limit.Lockfile) // what cannot be read shows as a missing login
			logins.Collect(text)
		}
		return logins
	})}
}

func (v *vault) reveal(text string) (string, error) {
	if !secret.IsHidden(text) {
		return text, nil
	}
	revealed, ok := v.logins().Reveal(text)
	if !ok {
		return "", diag.Errorf(model.Source{}, "run this command in the project, or name it with --root", "a URL has credentials, which records never hold, and the project's files do not have them")
	}
	return revealed, nil
}

func (v *vault) revealLockfile(text []byte) ([]byte, error) {
	if !bytes.Contains(text, []byte(secret.Mask+"@")) {
		return text, nil
	}
	revealed, err := v.reveal(string(text))
	if err == nil && revealed != string(text) && secret.HasCredential(revealed) {
		var warnings diag.Warnings
		warnings.Addf(diag.CredentialsInURL, model.Source{}, "bun.lock has a URL with a password or token, as the project's files do; move it to a credential helper or to .npmrc")
		v.s.Warn("bunemit", warnings)
	}
	return []byte(revealed), err
}
