package e2e

import (
	"encoding/json"
	"net"
	"net/http"
	"strings"
	"testing"
	"time"

	. "yarn2bun/internal/testbed"
)

const verdaccioSettings = `storage: ./storage
auth: {htpasswd: {file: ./htpasswd}}
web: {enable: false}
packages: {'**': {access: $authenticated, publish: $authenticated}}
`

// startVerdaccio starts a real registry that wants a login, and returns its host once it listens.
func startVerdaccio(p *Project) string {
	listener, err := net.Listen("tcp", "127.0.0.1:0")
	if err != nil {
		p.T.Fatal(err)
	}
	host := listener.Addr().String()
	_ = listener.Close()

	p.Write("../server/config.yaml", verdaccioSettings)
	const verdaccio = "exec node $TOOLS/node_modules/verdaccio/bin/verdaccio --config ../server/config.yaml"
	server := p.Command(p.T.Context(), verdaccio+" --listen "+host)
	if err := server.Start(); err != nil {
		p.T.Fatal(err)
	}
	p.T.Cleanup(func() { _ = server.Wait() })

	for range 600 {
		if connection, err := net.Dial("tcp", host); err == nil {
			_ = connection.Close()
			return host
		}
		time.Sleep(100 * time.Millisecond)
	}
	p.T.Fatal("Verdaccio does not listen after a minute")
	return ""
}

// addVerdaccioUser returns the token of a new user.
func addVerdaccioUser(t testing.TB, host string) string {
	body := strings.NewReader(`{"name":"me","password":"s3cret"}`)
	request, err := http.NewRequest(http.MethodPut, "http://"+host+"/-/user/org.couchdb.user:me", body)
	if err != nil {
		t.Fatal(err)
	}
	request.Header.Set("Content-Type", "application/json")
	response, err := http.DefaultClient.Do(request)
	if err != nil {
		t.Fatal(err)
	}
	defer response.Body.Close()
	var user struct{ Token string }
	if err := json.NewDecoder(response.Body).Decode(&user); err != nil || user.Token == "" {
		t.Fatalf("no token: %s, %v", response.Status, err)
	}
	return user.Token
}

func TestVerdaccioWithALogin(t *testing.T) {
	each(t, dialects, func(p *Project, yarn Yarn) {
		host := startVerdaccio(p)
		token := addVerdaccioUser(p.T, host)
		p.Env = append(p.Env, "CORP_TOKEN="+token)
		npmrc := "@corp:registry=http://" + host + "/\n//" + host + "/:_authToken=${CORP_TOKEN}\n"
		p.Write(
			"../lib/.npmrc", npmrc,
			"../lib/package.json", `{"name":"@corp/lib","version":"1.0.0","bin":{"lib":"index.js"}}`,
			"../lib/index.js", "#!/usr/bin/env node\nconsole.log('private')",
		)
		p.OK("cd ../lib; npm11 publish")

		if yarn == Yarn1 {
			p.Write(".npmrc", p.Read(".npmrc")+npmrc)
		} else {
			scope := "{npmRegistryServer: 'http://" + host + "', npmAuthToken: '${CORP_TOKEN}', npmMinimalAgeGate: 0}"
			p.Write(".yarnrc.yml", "npmScopes:\n  corp: "+scope+"\n")
		}
		installWithMember(p, yarn, Ranges{"@corp/lib": "^1.0.0"})

		p.Exits(1, "unset CORP_TOKEN; yarn2bun", "401 Unauthorized", "set the environment variable CORP_TOKEN")
		p.Migrate(Bun15)
		p.OK("node_modules/.bin/lib; cat bun*", "private", "!"+token)
	})
}
