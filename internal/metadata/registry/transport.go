package registry

import (
	"cmp"
	"crypto/tls"
	"crypto/x509"
	"fmt"
	"net/http"
	"net/url"
	"os"
	"strings"
	"sync"

	"golang.org/x/net/http/httpproxy"

	"yarn2bun/internal/base/addr"
	"yarn2bun/internal/base/diag"
	"yarn2bun/internal/yarn/config"
)

// byHost sends each request, also after a redirect, with the network settings of its own host.
type byHost struct{ client *Client }

func (t byHost) RoundTrip(req *http.Request) (*http.Response, error) {
	transport, err := t.client.host(req.URL).transport()
	if err != nil {
		return nil, err
	}
	return transport.RoundTrip(req)
}

func (c *Client) lazyTransport(u *url.URL) func() (http.RoundTripper, error) {
	return sync.OnceValues(func() (http.RoundTripper, error) { return newTransport(u, c.config.Network(addr.Of(u))) })
}

// badSetting is the failure of all requests that need a setting.
func badSetting(s config.Setting, format string, args ...any) *Failure {
	return &Failure{Cause: diag.Locate(s.Source, fmt.Sprintf(format, args...)), Remedy: "correct the setting", final: true}
}

func newTransport(u *url.URL, n config.Network) (http.RoundTripper, error) {
	if n.Forbidden.Text != "" {
		fault := badSetting(n.Forbidden, "enableNetwork forbids requests to %s", u.Host)
		fault.Remedy = "allow the host in networkSettings, or pass --offline"
		return nil, fault
	}
	proxy, err := proxyFor(u, n)
	if err != nil {
		return nil, err
	}
	transport := &http.Transport{Proxy: http.ProxyURL(proxy), ForceAttemptHTTP2: true, MaxIdleConnsPerHost: maxRequests}
	if u.Scheme == "https" || proxy != nil && proxy.Scheme == "https" {
		transport.TLSClientConfig, err = newTLS(n)
	}
	return transport, err
}

// proxyFor returns nil for a direct connection. Like Yarn, it uses the proxy of the settings for every host.
func proxyFor(u *url.URL, n config.Network) (*url.URL, error) {
	if address := n.Proxy.Text; address != "" {
		if !strings.Contains(address, "://") {
			address = "http://" + address
		}
		proxy, err := url.Parse(address)
		if err != nil || proxy.Host == "" {
			return nil, badSetting(n.Proxy, "the proxy is not a URL; a password in it needs percent-encoding")
		}
		return proxy, nil
	}
	if n.IsDirect {
		return nil, nil
	}
	env := httpproxy.FromEnvironment()
	env.HTTPSProxy = cmp.Or(env.HTTPSProxy, env.HTTPProxy)
	env.NoProxy += "," + n.NoProxy
	return env.ProxyFunc()(u)
}

func newTLS(n config.Network) (*tls.Config, error) {
	roots, err := authorities(n)
	if err != nil {
		return nil, err
	}
	settings := &tls.Config{RootCAs: roots, InsecureSkipVerify: n.Insecure.Text != ""}
	certificate, err := readPEM(n.Certificate, n.CertificateFile)
	if err != nil || certificate == nil {
		return settings, err
	}
	key, err := readPEM(n.Key, n.KeyFile)
	if err != nil {
		return nil, err
	}
	pair, err := tls.X509KeyPair(certificate, key)
	if err != nil {
		at := n.Certificate
		if at.Text == "" {
			at = n.CertificateFile
		}
		return nil, badSetting(at, "the client certificate and its key are not a pair in PEM form")
	}
	// Node offers its certificate whichever authorities the server names.
	settings.GetClientCertificate = func(*tls.CertificateRequestInfo) (*tls.Certificate, error) { return &pair, nil }
	return settings, nil
}

// readPEM returns what is set as text or else as a file, and nil if neither is set.
func readPEM(text, file config.Setting) ([]byte, error) {
	if text.Text != "" {
		return []byte(strings.ReplaceAll(text.Text, `\n`, "\n")), nil
	}
	if file.Text == "" {
		return nil, nil
	}
	pem, err := os.ReadFile(file.Text)
	if err != nil {
		return nil, badSetting(file, "cannot read %s: %s", file.Text, diag.Reason(err))
	}
	return pem, nil
}

// authorities returns the system's with those of the settings, or nil if there are none of those.
func authorities(n config.Network) (*x509.CertPool, error) {
	inFile, err := readPEM(config.Setting{}, n.CAFile)
	if err != nil && !n.MayLackCAFile {
		return nil, err
	}
	inText, _ := readPEM(n.CA, config.Setting{})
	extra, _ := os.ReadFile(os.Getenv("NODE_EXTRA_CA_CERTS")) // Node too goes on without it
	if len(inFile)+len(inText)+len(extra) == 0 {
		return nil, nil
	}
	pool, err := x509.SystemCertPool()
	if err != nil {
		pool = x509.NewCertPool()
	}
	for _, pem := range [][]byte{inFile, inText, extra} {
		pool.AppendCertsFromPEM(pem)
	}
	return pool, nil
}
