package main

import (
	"bytes"
	"crypto/x509"
	"encoding/pem"
	"fmt"
	"io"
	"mime/multipart"
	"net"
	"net/http"
	"net/http/httptest"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"syscall"
	"testing"

	"todolist/internal/testkit/apptest"
	"todolist/internal/testkit/bintest"
	"todolist/views"
)

func findNginx(t *testing.T) string {
	t.Helper()
	for _, name := range []string{"nginx", "/usr/sbin/nginx"} {
		if path, err := exec.LookPath(name); err == nil {
			return path
		}
	}
	if os.Getenv("CI") != "" {
		t.Fatal("nginx is not installed")
	}
	t.Skip("nginx is not installed")
	return ""
}

// startNginx runs the docs' configuration with other addresses and another certificate, which the transport trusts.
func startNginx(t *testing.T, program, address, upstream string) *http.Transport {
	t.Helper()
	dir := t.TempDir()
	write := func(name string, content []byte) {
		apptest.Check(t, os.WriteFile(filepath.Join(dir, name), content, 0o600))
	}
	lender := httptest.NewTLSServer(nil)
	lender.Close()
	certificate := lender.TLS.Certificates[0]
	write("fullchain.pem", pem.EncodeToMemory(&pem.Block{Type: "CERTIFICATE", Bytes: certificate.Certificate[0]}))
	write("privkey.pem", pem.EncodeToMemory(&pem.Block{Type: "PRIVATE KEY", Bytes: apptest.Must(x509.MarshalPKCS8PrivateKey(certificate.PrivateKey))(t)}))

	site := string(apptest.Must(os.ReadFile("../../docs/deploy/nginx.conf"))(t))
	for documented, here := range map[string]string{
		"listen 443 ": "listen " + address + " ", "server 127.0.0.1:8080;": "server " + upstream + ";", "/etc/ssl/todolist": dir,
	} {
		if !strings.Contains(site, documented) {
			t.Fatalf("the configuration has no %q to replace", documented)
		}
		site = strings.ReplaceAll(site, documented, here)
	}
	for _, use := range []string{"client_body", "proxy", "fastcgi", "uwsgi", "scgi"} {
		site += fmt.Sprintf("%s_temp_path %s;\n", use, filepath.Join(dir, use))
	}
	write("nginx.conf", fmt.Appendf(nil, "daemon off; master_process off; pid %s/pid; events {}\nhttp {\naccess_log off;\n%s}\n", dir, site))

	cmd, said := exec.Command(program, "-e", "stderr", "-p", dir, "-c", filepath.Join(dir, "nginx.conf")), &apptest.Log{}
	cmd.Stderr, cmd.SysProcAttr = said, &syscall.SysProcAttr{Pdeathsig: syscall.SIGKILL}
	apptest.Check(t, cmd.Start())
	t.Cleanup(func() {
		_, _ = cmd.Process.Kill(), cmd.Wait()
		if t.Failed() {
			t.Log("nginx said:\n", said)
		}
	})
	// nginx writes the file once it listens.
	apptest.Eventually(t, "nginx listens", func() bool { _, err := os.Stat(filepath.Join(dir, "pid")); return err == nil })
	return lender.Client().Transport.(*http.Transport)
}

// forging claims, in every request, to come from a new address.
type forging struct {
	http.RoundTripper
	requests *byte
}

func (f forging) RoundTrip(r *http.Request) (*http.Response, error) {
	*f.requests++
	r = r.Clone(r.Context())
	r.Header.Set("X-Forwarded-For", fmt.Sprint("192.0.2.", *f.requests))
	return f.RoundTripper.RoundTrip(r)
}

func TestBehindNginxUnderABasePath(t *testing.T) {
	t.Parallel()
	program, free := findNginx(t), apptest.Must(net.Listen("tcp", "127.0.0.1:0"))(t)
	base := "https://" + free.Addr().String() + "/todo"
	host := external(t)
	host.AddUser("member")
	server := host.Serve("--base-url", base, "--trusted-proxies", "127.0.0.1")
	apptest.Check(t, free.Close())
	trusting := startNginx(t, program, free.Addr().String(), server.Addr)
	server.URL = base
	visitor := func(address string) *bintest.Client {
		c, transport := server.Client(), trusting.Clone()
		transport.DialContext = (&net.Dialer{LocalAddr: &net.TCPAddr{IP: net.ParseIP(address)}}).DialContext
		c.HTTP.Transport = forging{transport, new(byte)}
		return c
	}

	guesser, member := visitor("127.0.0.2"), visitor("127.0.0.3")
	for range 5 {
		guesser.Login("member", "wrong")
	}
	credentials := []string{views.UsernameName, "member", views.PasswordName, apptest.Password}
	guesser.Submit("/login", credentials...).Expect(http.StatusTooManyRequests)
	signedIn := member.Submit("/login", credentials...)
	for _, cookie := range (&http.Response{Header: signedIn.Header}).Cookies() {
		if !cookie.Secure || strings.TrimSuffix(cookie.Path, "/") != "/todo" {
			t.Errorf("the cookie %s has the path %q, and is secure: %t", cookie.Name, cookie.Path, cookie.Secure)
		}
	}

	for _, element := range signedIn.Follow().Expect(http.StatusOK).Find("[href], [src], [action]").EachIter() {
		address := element.AttrOr("href", element.AttrOr("src", element.AttrOr("action", "")))
		if path, below := strings.CutPrefix(address, "/todo/"); !below && !strings.HasPrefix(address, "#") {
			t.Errorf("the page leads to %q", address)
		} else if element.Is("link, script") {
			member.Get("/" + path).Expect(http.StatusOK)
		}
	}

	events := openStream(t, member, base)
	addTask(member, "Through the proxy")
	awaitLine(t, events, "Through the proxy")

	// The file is larger than any other request may be.
	var body bytes.Buffer
	form := multipart.NewWriter(&body)
	apptest.Check(t, form.WriteField(views.CSRFName, member.CSRF("/import")))
	file := apptest.Must(form.CreateFormFile(views.FileName, "tasks.csv"))(t)
	apptest.Must(io.WriteString(file, "Title,Notes\n"+strings.Repeat("Uploaded,"+strings.Repeat("a ", 40_000)+"\n", 60)))(t)
	apptest.Check(t, form.Close())
	response, err := member.HTTP.Post(base+"/import", form.FormDataContentType(), &body)
	apptest.Check(t, err)
	apptest.Check(t, response.Body.Close())
	expectText(t, response.Status, "302")
	apptest.Eventually(t, "the file is previewed", func() bool { return strings.Contains(member.Get("/import").Body, "60 tasks would be imported") })

	large := strings.Repeat("a", 5<<20)
	response, err = member.HTTP.Post(base+"/tasks/1/attachments", apptest.MultipartType, strings.NewReader(apptest.Multipart(member.CSRF("/import"), "large.txt", large)))
	apptest.Check(t, err)
	apptest.Check(t, response.Body.Close())
	if got := member.Get("/attachments/1").Expect(http.StatusOK).Body; got != large {
		t.Errorf("%d bytes came back", len(got))
	}

	expectText(t, member.Get("/export?format=csv").Expect(http.StatusOK).Body, "Through the proxy")
	expectText(t, server.Stderr.String(), "client=127.0.0.3")
	expectNoText(t, server.Stderr.String(), "192.0.2.")
}
