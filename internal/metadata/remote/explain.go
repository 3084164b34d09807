package remote

import (
	"errors"
	"net/http"
	"strings"

	"yarn2bun/internal/base/addr"
	"yarn2bun/internal/base/diag"
	"yarn2bun/internal/base/secret"
	"yarn2bun/internal/graph"
	"yarn2bun/internal/metadata/registry"
	"yarn2bun/internal/npm/npmjs"
	"yarn2bun/internal/npm/specifier"
	"yarn2bun/pkg/model"
)

// Explanation is why a fetch failed, in words that are the same for all packages that share the cause.
type Explanation struct {
	Cause, Remedy string
	// IsGone means that the host works, and does not hand out the package.
	IsGone bool
}

// Explain puts the error of an entry's Fetch into words.
func (f *Fetcher) Explain(e *graph.Entry, err error) Explanation {
	fault, ok := errors.AsType[*registry.Failure](err)
	if !ok {
		first := diag.List(err)[0]
		return Explanation{Cause: first.Error(), Remedy: first.Remedy}
	}
	why := Explanation{Cause: fault.Cause, Remedy: fault.Remedy}
	switch fault.Status {
	case http.StatusForbidden, http.StatusNotFound, http.StatusGone, http.StatusUnavailableForLegalReasons:
		why.IsGone = e.Kind == model.KindRegistry
	}
	mayBeRetired := fault.Status == 0 || fault.Status == http.StatusGone || fault.Status >= http.StatusInternalServerError
	if from := f.lockedBase(e); mayBeRetired && from != "" && strings.Contains(fault.Cause, addr.Parse(from).Host) {
		why.Remedy += "; if that host is retired, pass --relocate " + from + "=default, or the new registry's URL in place of default"
	}
	return why
}

// lockedBase returns the registry or the host that the lockfile names for an entry, unless that is the default registry.
func (f *Fetcher) lockedBase(e *graph.Entry) string {
	address := e.Resolved
	if e.Kind != model.KindRegistry && e.Kind != model.KindTarball || !specifier.IsHTTP(address) || npmjs.Hosts(address) {
		return ""
	}
	if tarball, ok := specifier.ParseTarballURL(address); ok && !isPrivate(tarball.Registry) {
		return tarball.Registry
	}
	return addr.Parse(address).Origin()
}

func isPrivate(address string) bool {
	return secret.IsHidden(address) || secret.IsConcealed(address) || len(secret.Tokens(address)) > 0
}
