package bunconfig

import (
	"os"
	"path/filepath"
	"slices"

	"yarn2bun/internal/base/addr"
	"yarn2bun/internal/bun/release"
	"yarn2bun/internal/npm/npmjs"
	"yarn2bun/internal/yarn/config"
	"yarn2bun/pkg/model"
)

// networkGaps compares the proxies and certificates for each host that Bun will download from.
func (s *Settings) networkGaps(yarn *config.Config, comparisons []*comparison, target release.Target) (gaps []model.Registry) {
	var origins []string
	for _, c := range comparisons {
		for _, p := range c.samples {
			if origin := addr.Parse(c.download(s, p, target).URL).Origin(); c.isUsed && !slices.Contains(origins, origin) {
				origins = append(origins, origin)
			}
		}
	}
	add := func(gap model.Gap, setting config.Setting) {
		if setting.Text != "" {
			gaps = append(gaps, model.Registry{Gap: gap, EditIn: NoFile, Source: setting.Source})
		}
	}
	hasCA, caFile := s.authorities(target)
	if _, err := os.Stat(caFile); caFile != "" && err != nil {
		gaps = append(gaps, model.Registry{Gap: model.GapMissingAuthority, EditIn: NoFile})
	}
	for _, origin := range origins {
		u := addr.Parse(origin)
		if u.Host == "" {
			continue
		}
		n := yarn.Network(u)
		hasProxy := s.firstVariable("https_proxy", "HTTPS_PROXY", "http_proxy", "HTTP_PROXY") != ""
		if !hasProxy {
			add(model.GapProxy, n.Proxy)
		}
		if u.Scheme != "https" {
			continue
		}
		add(model.GapClientCertificate, n.Certificate)
		add(model.GapClientCertificate, n.CertificateFile)
		if hasCA || s.firstVariable("NODE_TLS_REJECT_UNAUTHORIZED") == "0" {
			continue
		}
		// Bun knows the default registry's authority. A machine's own matters there only behind a proxy.
		isProjects := n.CAFile.InProject || n.CA.InProject || n.Insecure.InProject
		if npmjs.Is(origin) && !isProjects && !hasProxy && n.Proxy.Text == "" {
			continue
		}
		add(model.GapInsecure, n.Insecure)
		add(model.GapAuthority, n.CA)
		if _, err := os.Stat(n.CAFile.Text); err == nil {
			gaps = append(gaps, s.authorityGap(yarn, n.CAFile))
		}
	}
	return append(gaps, headerGaps(yarn, comparisons)...)
}

// authorities reports whether Bun has certificate authorities of the user's, and the file that it is told to read.
func (s *Settings) authorities(target release.Target) (hasAny bool, file string) {
	hasAny = s.firstVariable("NODE_EXTRA_CA_CERTS", "NODE_USE_SYSTEM_CA") != ""
	for _, folder := range s.folders(target) {
		hasAny = hasAny || folder.bunfig.hasCA
		if folder.bunfig.caFile != "" {
			file = folder.bunfig.caFile
		}
		for _, line := range folder.npmrc {
			hasAny = hasAny || line.Key == "ca" || line.Key == "ca[]"
			if line.Key == "cafile" {
				file = s.fromNpmrc(line, target).text
			}
		}
	}
	if file != "" && !filepath.IsAbs(file) {
		file = filepath.Join(s.root, file)
	}
	return hasAny || file != "", file
}

// authorityGap asks for an edit if the file is the project's and is set for all hosts, as Bun's cafile is.
func (s *Settings) authorityGap(yarn *config.Config, file config.Setting) model.Registry {
	gap := model.Registry{Gap: model.GapAuthority, EditIn: NoFile, Source: file.Source}
	root, err := filepath.Abs(s.root)
	if err != nil {
		return gap
	}
	relative, err := filepath.Rel(root, file.Text)
	isForAll := yarn.Network(addr.Address{Scheme: "https", Host: "any.invalid"}).CAFile.Text == file.Text
	if err == nil && filepath.IsLocal(relative) && file.InProject && isForAll {
		gap.EditIn, gap.Detail = Bunfig, filepath.ToSlash(relative)
	}
	return gap
}

// headerGaps finds the headers that Yarn v1 adds to a download.
func headerGaps(yarn *config.Config, comparisons []*comparison) (gaps []model.Registry) {
	for _, c := range comparisons {
		for _, p := range c.samples {
			address, _ := yarn.Reveal(p.address)
			u := addr.Parse(address)
			for _, header := range yarn.Network(u).Headers {
				gaps = append(gaps, model.Registry{Gap: model.GapHeader, EditIn: NoFile, URL: u.Origin(), Detail: header.Name})
			}
		}
	}
	return gaps
}
