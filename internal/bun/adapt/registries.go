package adapt

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"yarn2bun/internal/base/diag"
	"yarn2bun/internal/base/jsonio"
	"yarn2bun/internal/base/secret"
	"yarn2bun/internal/bun/bunconfig"
	"yarn2bun/internal/bun/release"
	"yarn2bun/pkg/model"
)

// copyRegistries tells Bun of the registries and logins that only Yarn knows, and warns where no edit can.
// A secret goes in as its variable, or not at all.
func copyRegistries(p *project) findings { return closeRegistryGaps(p.settings.UnknownToBun, p.Target) }

func closeRegistryGaps(gaps []model.Registry, target release.Target) (f findings) {
	for i := range gaps {
		gap := &gaps[i]
		if gap.Gap == model.GapConcealed && !target.IsOld() {
			f.noteTooNew("it leaves out a registry's private address, and Bun 1.2 then asks the default registry")
		}
		if len(gap.Bun) > 0 && !slices.Contains(gap.Bun, string(target)) {
			continue
		}
		// Streams from before editIn have one record for the edit and for the login that it leaves out.
		lacksLogin := gap.EditIn == "" && gap.HasLogin && gap.TokenVariable == ""
		if gap.EditIn == bunconfig.NoFile || lacksLogin {
			f.warnOfGap(gap, target)
		}
		isFutile := lacksLogin && gap.OnlyLogin
		if gap.EditIn != bunconfig.NoFile && !isFutile {
			f.editGap(gap)
		}
	}
	return f
}

func (f *findings) editGap(gap *model.Registry) {
	reason := "Bun does not read Yarn's setting for the registry " + bunconfig.Address(gap)
	if gap.OnlyLogin {
		reason = "Bun does not read Yarn's login for the registry " + bunconfig.Address(gap)
	}
	switch {
	case gap.Gap == model.GapAuthority:
		reason = "Bun does not read Yarn's setting for certificate authorities"
		f.set(bunconfig.Bunfig, []string{"install", "cafile"}, jsonio.Quote(gap.Detail), reason)
	case gap.EditIn == bunconfig.Npmrc:
		lines, _ := bunconfig.NpmrcLines(gap)
		for _, line := range lines {
			f.set(bunconfig.Npmrc, []string{line.Name}, jsonio.Quote(line.Value), reason)
		}
	default:
		fields, _ := bunconfig.BunfigFields(gap)
		value, path := jsonio.Quote(fields[0].Value), []string{"install", "registry"}
		if len(fields) > 1 {
			value = jsonPairs(fields)
		}
		if gap.Scope != "" {
			path = []string{"install", "scopes", gap.Scope}
		}
		f.set(bunconfig.Bunfig, path, value, reason)
	}
}

// The warnings. %[1]s is the registry, %[2]s the lines of .npmrc that would help, and %[3]s the gap's detail.
const (
	noLogin      = "Bun does not have Yarn's login for %[1]s, and no secret is copied; add %[2]s to the .npmrc of your home folder"
	otherLogin   = "Bun has another login for %[1]s than Yarn; if that one is not valid, correct it in the .npmrc that has it"
	loginNotSent = "Bun logs in only at the registry of a package's scope, and yarn.lock has packages from %[1]s; " +
		"add %[2]s to the .npmrc of your home folder, or move them with --relocate"
	urlWithLogin = "Yarn sends this login with the dependencies on a URL at %[1]s, and Bun will not; " +
		"if they need it, depend on a version from that registry instead"
	unsharedLogin = "Yarn sends this login to the default registry with scoped packages, and Bun has none; " +
		"if any of them is private, add %[2]s to the .npmrc of your home folder"
	injectedVariable  = "Bun does not read this file, and needs its variable %[3]s; export that, or put it into .env"
	clientCertificate = "Yarn identifies itself with this client certificate, and Bun cannot; " +
		"if the registry demands one, install through a proxy that presents it"
	strayLogin = "Bun 1.2 and 1.3 will send your login for %[3]s to %[1]s too, from which Yarn downloads without it; " +
		"move those packages with --relocate, or use a later Bun"
	extraHeader = "Yarn sends the header %[3]s to %[1]s, and Bun cannot; if the host demands it, install through a proxy that adds it"

	noAddress = "Bun's settings name another registry than Yarn's %[1]s, and no edit can change that; " +
		"remove the other, and add %[2]s to .npmrc"
	needsSettings = "bun.lock leaves out the private address of %[1]s, and Bun 1.2 then asks the default registry; use Bun 1.3 or later"
	tokenReturns  = "bun.lock leaves out the address of %[1]s, which may hold a token, but `bun add` and `bun update` write it " +
		"back in full; use an address without the token, and a login beside it"
	mirror = "Yarn uses the mirror %[1]s, which is set outside the repository and so stays out of bun.lock; " +
		"for Bun 1.3 or later to use it too, add %[2]s to the .npmrc of your home folder"
	mirrorUnused = "Yarn uses the mirror %[1]s, which is set outside the repository; " +
		"bun.lock names the project's %[3]s, and Bun will ask that"
	otherRegistry = "Yarn has packages from the default registry that Bun will ask of %[3]s, because the project's .npmrc or " +
		"bunfig.toml says so; remove that setting if the packages are not there"

	noAuthority      = "Bun does not read Yarn's certificate authority; name its file in the variable NODE_EXTRA_CA_CERTS"
	missingAuthority = "the cafile of Bun's settings does not exist, which Yarn puts up with and Bun does not; correct or remove it"
	insecure         = "Yarn accepts any certificate, and Bun will check them; if it refuses the registry's, " +
		"name the authority's file in the variable NODE_EXTRA_CA_CERTS"
	noProxy = "Bun does not read Yarn's proxy; set the variables HTTP_PROXY and HTTPS_PROXY to it"
)

func (f *findings) warnOfGap(gap *model.Registry, target release.Target) {
	id, format := registryWarning(gap, target)
	name := "the default registry"
	if gap.URL != "" {
		name = bunconfig.Address(gap)
	}
	message := format
	if strings.Contains(format, "%") {
		message = fmt.Sprintf(format, name, npmrcAdvice(gap), gap.Detail)
	}
	f.warnings.Addf(id, gap.Source, "%s", message)
}

// registryWarning gives the ids registry-login and registry-address to what will fail an install.
func registryWarning(gap *model.Registry, target release.Target) (id diag.ID, format string) {
	switch gap.Gap {
	case model.GapOtherLogin:
		return diag.RegistryLogin, otherLogin
	case model.GapOtherHost:
		return diag.RegistryLogin, loginNotSent
	case model.GapTarball:
		return diag.RegistryLogin, urlWithLogin
	case model.GapVariable:
		return diag.RegistryLogin, injectedVariable
	case model.GapClientCertificate:
		return diag.RegistryLogin, clientCertificate
	case model.GapHeader:
		return diag.RegistryLogin, extraHeader
	case model.GapConcealed:
		return diag.RegistryAddress, needsSettings
	case model.GapMissingAuthority:
		return diag.RegistryAddress, missingAuthority
	case model.GapAuthority:
		return diag.RegistryAddress, noAuthority
	case model.GapUnsharedLogin:
		return diag.RegistrySettings, unsharedLogin
	case model.GapToken:
		return diag.RegistrySettings, tokenReturns
	case model.GapOtherRegistry:
		return diag.RegistrySettings, otherRegistry
	case model.GapStrayLogin:
		return diag.RegistrySettings, strayLogin
	case model.GapInsecure:
		return diag.RegistrySettings, insecure
	case model.GapProxy:
		return diag.RegistrySettings, noProxy
	case model.GapMirror:
		if gap.Detail != "" {
			return diag.RegistrySettings, mirrorUnused
		}
		return diag.RegistrySettings, mirror
	}
	switch {
	case gap.HasLogin:
		return diag.RegistryLogin, noLogin
	case secret.IsConcealed(gap.URL) || gap.URL == "" && target != release.V12: // bun.lock has no address to go by
		return diag.RegistryAddress, noAddress
	}
	return diag.RegistrySettings, noAddress
}

// npmrcAdvice returns the lines of .npmrc that close a gap, with a placeholder for the secret.
func npmrcAdvice(gap *model.Registry) string {
	var lines []string
	if !gap.OnlyLogin {
		lines = append(lines, bunconfig.RegistryKey(gap.Scope)+"="+bunconfig.Address(gap))
	}
	if gap.HasLogin {
		lines = append(lines, cmp.Or(bunconfig.LoginPlace(gap), "//HOST/PATH/")+":"+cmp.Or(gap.Detail, "_authToken=TOKEN"))
	}
	return "`" + strings.Join(lines, "` and `") + "`"
}
