package registry

import (
	"cmp"
	"crypto/tls"
	"crypto/x509"
	"fmt"
	"net"
	"net/http"
	"net/url"
	"os"
	"strings"

	"golang.org/x/net/http/httpproxy"

	"yarn2bun/internal/base/diag"
	"yarn2bun/internal/yarn/config"
)

func newTransport(n config.Network) (http.RoundTripper, error) {
	roots, err := authorities(n)
	return &http.Transport{
		Proxy:               proxy(n),
		TLSClientConfig:     &tls.Config{RootCAs: roots, InsecureSkipVerify: n.Insecure},
		ForceAttemptHTTP2:   true,
		MaxIdleConnsPerHost: MaxRequests,
	}, err
}

// proxy lets the settings win over the environment, as Yarn does. Only a proxy from the settings is used for this machine too.
func proxy(n config.Network) func(*http.Request) (*url.URL, error) {
	env := httpproxy.FromEnvironment()
	env.HTTPProxy, env.HTTPSProxy, env.NoProxy = cmp.Or(n.Proxy, env.HTTPProxy), cmp.Or(n.HTTPSProxy, env.HTTPSProxy), cmp.Or(n.NoProxy, env.NoProxy)
	choose := env.ProxyFunc()
	return func(req *http.Request) (*url.URL, error) {
		name := req.URL.Hostname()
		isLocal := name == "localhost" || net.ParseIP(name).IsLoopback()
		if isLocal && n.Proxy+n.HTTPSProxy != "" && !strings.Contains(env.NoProxy, name) {
			return choose(&url.URL{Scheme: req.URL.Scheme, Host: "loopback.invalid"})
		}
		return choose(req.URL)
	}
}

// authorities returns the system's with those of the settings, or nil if there are none of those.
func authorities(n config.Network) (*x509.CertPool, error) {
	files := n.CAFiles
	if extra := os.Getenv("NODE_EXTRA_CA_CERTS"); extra != "" {
		if _, err := os.Stat(extra); err == nil { // Node too goes on without it
			files = append([]string{extra}, files...)
		}
	}
	if len(files) == 0 && n.CA == "" {
		return nil, nil
	}
	pool, err := x509.SystemCertPool()
	if err != nil {
		pool = x509.NewCertPool()
	}
	pool.AppendCertsFromPEM([]byte(n.CA))
	for _, file := range files {
		pem, err := os.ReadFile(file)
		if err != nil {
			return nil, fmt.Errorf("cannot read the certificate authorities in %s: %s", file, diag.Reason(err))
		} else if !pool.AppendCertsFromPEM(pem) {
			return nil, fmt.Errorf("%s has no certificate in PEM form", file)
		}
	}
	return pool, nil
}
