package config

import (
	"yarn2bun/internal/base/addr"
	"yarn2bun/pkg/model"
)

// Network says how Yarn reaches one URL. A Setting without Text is not set, and the Text of a file is its absolute path.
type Network struct {
	// Proxy, if it is set, is used whatever the environment says. IsDirect means that the settings turn off the environment's.
	Proxy    Setting
	IsDirect bool
	// NoProxy lists further hosts that the environment's proxy is not for.
	NoProxy string

	// CAFile and CA have certificate authorities as PEM. MayLackCAFile means that Yarn goes on without the file.
	CAFile, CA    Setting
	MayLackCAFile bool
	// Yarn v1 has a client certificate and its key as PEM, and Berry has them in files.
	Certificate, Key         Setting
	CertificateFile, KeyFile Setting
	// Insecure is the setting that turns off the check of certificates.
	Insecure Setting

	// Forbidden is the setting that keeps Yarn from asking this host.
	Forbidden Setting
	Headers   model.Pairs
}

// Network returns how Yarn reaches a URL.
func (c *Config) Network(u addr.Address) Network { return c.reader.network(u) }
