package registry

import (
	"context"
	"crypto/tls"
	"errors"
	"fmt"
	"io"
	"net"
	"net/http"
	"net/url"
	"strconv"
	"time"
)

const (
	checkNetwork  = "check the network, the proxy and the registry's address"
	checkRegistry = "check the registry's address and your login"
)

var errStalled = errors.New("stalled")

// Failure is why a request failed, in words that do not name the package, so that equal causes can be grouped.
type Failure struct {
	Cause, Remedy string
	// Status is the HTTP status, or 0 if there was no whole reply.
	Status int

	retryAfter time.Duration
	// final means that it is the host's answer, and hopeless that trying again is too costly.
	final, hopeless, stalled bool
}

func (f *Failure) Error() string { return f.Cause }

// broken describes a request that got no whole reply.
func broken(ctx context.Context, host string, err error) *Failure {
	if errors.Is(context.Cause(ctx), errStalled) {
		return &Failure{Cause: host + " does not answer in time", Remedy: checkNetwork + ", or raise --timeout", stalled: true}
	}
	if fault, ok := errors.AsType[*tls.CertificateVerificationError](err); ok {
		return &Failure{Cause: fmt.Sprintf("the certificate of %s is not trusted: %v", host, fault.Err), Remedy: "name your certificate authority with cafile or httpsCaFilePath", final: true}
	}
	if fault, ok := errors.AsType[*net.OpError](err); ok && (fault.Op == "dial" || fault.Op == "proxyconnect") {
		reason := fault.Error()
		if lookup, ok := errors.AsType[*net.DNSError](err); ok {
			reason = lookup.Err
		}
		return &Failure{Cause: "cannot reach " + host + ": " + reason, Remedy: checkNetwork}
	}
	if _, isNetwork := errors.AsType[*net.OpError](err); isNetwork || errors.Is(err, io.EOF) || errors.Is(err, io.ErrUnexpectedEOF) {
		return &Failure{Cause: host + " breaks off its replies", Remedy: checkNetwork}
	}
	if fault, ok := errors.AsType[*url.Error](err); ok {
		err = fault.Err // without the URL, which names the package
	}
	return &Failure{Cause: fmt.Sprintf("cannot fetch from %s: %v", host, err), Remedy: checkNetwork}
}

// refused describes a reply with another status than 200.
func (c *Client) refused(reply *http.Response, name string) *Failure {
	status, at := reply.StatusCode, reply.Request.URL
	f := &Failure{Status: status, Cause: fmt.Sprintf("%s answers %d %s", at.Host, status, http.StatusText(status)), Remedy: "try again later"}
	if status >= 500 && status != http.StatusNotImplemented || status == http.StatusTooManyRequests || status == http.StatusRequestTimeout {
		wait := reply.Header.Get("Retry-After")
		if seconds, err := strconv.ParseUint(wait, 10, 31); err == nil {
			f.retryAfter = time.Duration(seconds) * time.Second
		} else if when, err := http.ParseTime(wait); err == nil {
			f.retryAfter = max(time.Until(when), 0)
		}
		return f
	}
	f.final, f.Remedy = true, checkRegistry
	if login := c.config.Login(at, name); login != nil && login.Unset != "" {
		f.Remedy = "set the environment variable " + login.Unset + ", which the login for this registry needs"
	} else if login == nil && (status == http.StatusUnauthorized || status == http.StatusForbidden) {
		f.Remedy = "add a login for this registry to .npmrc or .yarnrc.yml"
	}
	return f
}
