package embeddedpg

import (
	"fmt"
	"net/url"
	"os"
	"strconv"
	"strings"
)

// locate works out the URL of the cluster that listens on port.
func (c *Cluster) locate(f folder, port int) error {
	password, err := os.ReadFile(f.password())
	if err != nil {
		return unusable(err)
	}
	host, err := c.host(f)
	if err != nil {
		return unusable(err)
	}
	address := url.URL{
		Scheme:   "postgres",
		User:     url.UserPassword(role, strings.TrimSpace(string(password))),
		Path:     "/" + database,
		RawQuery: url.Values{"host": {host}, "port": {strconv.Itoa(port)}, "sslmode": {"disable"}}.Encode(),
	}
	c.url = address.String()
	return nil
}

// runningPort is the port of the cluster that a server runs.
func runningPort(f folder) (int, error) {
	port, err := strconv.Atoi(pidFileLines(f.cluster())[portLine])
	if err != nil {
		return 0, fmt.Errorf("the database of the server that uses %s has stopped; restart the server or try again", f.dataDir)
	}
	return port, nil
}
