package embeddedpg

import (
	"context"
	"fmt"
	"net"
	"strconv"
)

// Windows clients connect over loopback, where the password alone keeps other
// accounts out.
const loopback = "127.0.0.1"

func choosePort(ctx context.Context) (int, error) {
	listener, err := new(net.ListenConfig).Listen(ctx, "tcp4", loopback+":0")
	if err != nil {
		return 0, fmt.Errorf("the database found no free port on %s (%w); allow todolist to listen there", loopback, err)
	}
	port := listener.Addr().(*net.TCPAddr).Port
	return port, listener.Close()
}

func listenSettings(port int) map[string]string {
	return map[string]string{"listen_addresses": loopback, "port": strconv.Itoa(port), "unix_socket_directories": ""}
}

func (*Cluster) host(folder) (string, error) { return loopback, nil }
