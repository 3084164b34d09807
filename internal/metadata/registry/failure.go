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
	"strings"
	"time"

	"yarn2bun/internal/base/diag"
	"yarn2bun/internal/yarn/config"
)

// The remedies.
const (
	checkNetwork   = "check the network, the proxy and the registry's address"
	checkRegistry  = "check the registry's address and your login"
	addLogin       = "add a login for this registry to Yarn's settings: .npmrc for Yarn v1, .yarnrc.yml for later ones"
	addAuthority   = "name a file with your certificate authority: cafile for Yarn v1, httpsCaFilePath for later ones"
	addCertificate = "name your client certificate: cert and key for Yarn v1, httpsCertFilePath and httpsKeyFilePath for later ones"
)

var errStalled = errors.New("stalled")

// Failure is why a request failed, in words that do not name the package, so that equal causes can be grouped.
// They name a URL's host and never its path, which may hold a token.
type Failure struct {
	Cause, Remedy string
	// Status is the HTTP status, or 0 if there was no whole reply.
	Status int

	retryAfter time.Duration
	// final means that it is the host's answer, and hopeless that trying again is too costly.
	final, hopeless bool
	// Without a reply, the host stayed silent, took no connection, or broke one off.
	stalled, isUnreachable, isBrokenOff bool
	// wantsLogin means that the host asks for a login that we have and did not send.
	wantsLogin bool
}

func (f *Failure) Error() string { return f.Cause }

// StatusOf returns the HTTP status behind an error, or 0.
func StatusOf(err error) int {
	if fault, ok := errors.AsType[*Failure](err); ok {
		return fault.Status
	}
	return 0
}

// isOverload reports whether fewer requests at a time may help.
func (f *Failure) isOverload() bool {
	return f.Status == http.StatusTooManyRequests || f.Status == http.StatusServiceUnavailable || f.stalled || f.isBrokenOff
}

// broken describes a request that got no whole reply.
func broken(ctx context.Context, host string, err error) *Failure {
	if errors.Is(context.Cause(ctx), errStalled) {
		return &Failure{Cause: host + " does not answer in time", Remedy: checkNetwork + ", or raise --timeout", stalled: true}
	}
	if fault, ok := errors.AsType[*Failure](err); ok {
		return fault
	}
	if fault, ok := errors.AsType[*tls.CertificateVerificationError](err); ok {
		cause := fmt.Sprintf("the certificate of %s is not trusted: %v", host, fault.Err)
		return &Failure{Cause: cause, Remedy: addAuthority, final: true}
	}
	fault, isNetwork := errors.AsType[*net.OpError](err)
	switch {
	case isNetwork && fault.Op == "remote error" && strings.Contains(fault.Error(), "certificate"):
		return &Failure{Cause: host + " wants a client certificate, or another one", Remedy: addCertificate, final: true}
	case isNetwork && (fault.Op == "dial" || fault.Op == "proxyconnect"):
		reason := fault.Error()
		if lookup, ok := errors.AsType[*net.DNSError](err); ok {
			reason = lookup.Err
		}
		return &Failure{Cause: "cannot reach " + host + ": " + reason, Remedy: checkNetwork, isUnreachable: true}
	case isNetwork || errors.Is(err, io.EOF) || errors.Is(err, io.ErrUnexpectedEOF):
		return &Failure{Cause: host + " breaks off its replies", Remedy: checkNetwork, isBrokenOff: true}
	}
	if fault, ok := errors.AsType[*url.Error](err); ok {
		err = fault.Err // without the URL
	}
	reason, _, _ := strings.Cut(err.Error(), ` "`) // nor one that it quotes
	return &Failure{Cause: fmt.Sprintf("cannot fetch from %s: %s", host, reason), Remedy: checkNetwork, isUnreachable: true}
}

// refused describes a reply with another status than 200. login is the one that there is for the request, or nil.
func refused(reply *http.Response, login *config.Login) *Failure {
	status := reply.StatusCode
	f := &Failure{Status: status, Cause: fmt.Sprintf("%s answers %d %s", reply.Request.URL.Host, status, http.StatusText(status))}
	isServerError := status >= 500 && status != http.StatusNotImplemented
	if isServerError || status == http.StatusTooManyRequests || status == http.StatusRequestTimeout {
		f.Remedy, f.retryAfter = "try again later", retryAfter(reply)
		return f
	}
	f.final, f.Remedy = true, checkRegistry
	isDenied := status == http.StatusUnauthorized || status == http.StatusForbidden
	wasSent, isRedirected := reply.Request.Header.Get("Authorization") != "", reply.Request.Response != nil
	switch {
	case login != nil && login.Unset != "":
		f.Remedy = "set the environment variable " + login.Unset + ", which the login for this registry needs"
	case !isDenied || isRedirected:
	case login == nil:
		f.Remedy = addLogin
	case wasSent:
		f.Remedy = diag.Locate(login.Source, "check this login, which may have expired")
	default:
		f.wantsLogin = login.Authorization != ""
	}
	return f
}

func retryAfter(reply *http.Response) time.Duration {
	wait := reply.Header.Get("Retry-After")
	if seconds, err := strconv.ParseUint(wait, 10, 31); err == nil {
		return time.Duration(seconds) * time.Second
	}
	if when, err := http.ParseTime(wait); err == nil {
		return max(time.Until(when), 0)
	}
	return 0
}
