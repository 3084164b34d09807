package registry

import (
	"crypto/tls"
	"crypto/x509"
	"encoding/pem"
	"fmt"
	"io"
	"log"
	"net/http"
	"net/http/httptest"
	"strings"
	"testing"
	"time"

	"yarn2bun/pkg/model"
)

func TestCertificates(t *testing.T) {
	server := httptest.NewUnstartedServer(http.HandlerFunc(func(http.ResponseWriter, *http.Request) {}))
	server.TLS = &tls.Config{ClientAuth: tls.RequireAnyClientCert}
	server.Config.ErrorLog = log.New(io.Discard, "", 0)
	server.StartTLS()
	defer server.Close()
	der, err := x509.MarshalPKCS8PrivateKey(server.TLS.Certificates[0].PrivateKey)
	if err != nil {
		t.Fatal(err)
	}
	certificate := string(pem.EncodeToMemory(&pem.Block{Type: "CERTIFICATE", Bytes: server.Certificate().Raw}))
	key := string(pem.EncodeToMemory(&pem.Block{Type: "PRIVATE KEY", Bytes: der}))
	inline := fmt.Sprintf("cert=%q\nkey=%q\n", certificate, key)
	const inFiles = "{httpsCaFilePath: cert.pem, httpsCertFilePath: cert.pem, httpsKeyFilePath: key.pem}"

	for _, test := range []struct{ file, settings, want string }{
		{".npmrc", "cafile=cert.pem\n" + inline, ""},
		{".npmrc", fmt.Sprintf("cafile=absent.pem\nca[]=%q\n", certificate) + inline, ""},
		{".npmrc", "strict-ssl=false\n" + inline, "is not trusted"},
		{".npmrc", "cafile=cert.pem\ncert=x\nkey=y", ".npmrc:2: the client certificate and its key are not a pair"},
		{".yarnrc.yml", inFiles, ""},
		{".yarnrc.yml", "networkSettings: {'127.*': " + inFiles + "}", ""},
		{".yarnrc.yml", "networkSettings: {example.com: " + inFiles + "}", "is not trusted"},
		{".yarnrc.yml", "httpsCaFilePath: absent.pem", ".yarnrc.yml:1: cannot read"},
		{".yarnrc.yml", "networkSettings: {'*': {enableNetwork: false}}", "enableNetwork forbids"},
	} {
		dialect := model.Berry
		if test.file == ".npmrc" {
			dialect = model.V1
		}
		c := newClient(t, dialect, 5*time.Second, test.file, test.settings, "cert.pem", certificate, "key.pem", key)
		err := c.Download(server.URL, "a", discard)
		if (err == nil) != (test.want == "") || err != nil && !strings.Contains(err.Error(), test.want) {
			t.Errorf("with %.60q: got %v, want %q", test.settings, err, test.want)
		}
	}
}
