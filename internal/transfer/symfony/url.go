package symfony

import (
	"cmp"
	"errors"
	"net"
	"net/url"
	"regexp"
	"slices"
	"strings"
	"time"

	"github.com/go-sql-driver/mysql"
)

const connectTimeout = 10 * time.Second

// schemes are Doctrine's names for MySQL and MariaDB.
var schemes = []string{"mysql", "mysql2", "mysqli", "pdo-mysql", "mariadb"}

// No error quotes the address: when it is malformed, any part of it may be the password.
var (
	errNotMySQL = errors.New("--from is not a MySQL address such as mysql://user:password@host:3306/database; " +
		"the special characters of a password must be URL-encoded, such as %2F for /")
	errParameter = errors.New("--from takes only the parameters serverVersion, charset, unix_socket " +
		"and tls (true, false, skip-verify or preferred)")
)

var charsetName = regexp.MustCompile(`^[a-z0-9]+$`)

// parseURL reads a DATABASE_URL as Doctrine does.
func parseURL(text string) (*mysql.Config, error) {
	text = strings.Replace(text, "pdo_mysql:", "pdo-mysql:", 1)
	address, err := url.Parse(text)
	if err != nil { // Symfony's "resolve:" processor has each % written twice.
		address, err = url.Parse(strings.ReplaceAll(text, "%%", "%"))
	}
	if err != nil || !slices.Contains(schemes, address.Scheme) ||
		strings.Contains(address.EscapedPath(), "@") || strings.Contains(text, "#") {
		return nil, errNotMySQL
	}
	query, err := url.ParseQuery(address.RawQuery)
	config := mysql.NewConfig()
	config.DBName = strings.TrimPrefix(address.Path, "/")
	if err != nil || config.DBName == "" {
		return nil, errNotMySQL
	}
	config.User = address.User.Username()
	config.Passwd, _ = address.User.Password()
	config.Timeout, config.Logger = connectTimeout, &mysql.NopLogger{}
	switch socket := query.Get("unix_socket"); {
	case socket != "":
		config.Net, config.Addr = "unix", socket
	case address.Hostname() != "":
		config.Net, config.Addr = "tcp", net.JoinHostPort(address.Hostname(), cmp.Or(address.Port(), "3306"))
	default:
		return nil, errNotMySQL
	}
	return config, applyParameters(config, query)
}

func applyParameters(config *mysql.Config, query url.Values) error {
	for name := range query {
		if !slices.Contains([]string{"serverVersion", "charset", "unix_socket", "tls"}, name) {
			return errParameter
		}
	}
	config.TLSConfig = cmp.Or(query.Get("tls"), "preferred")
	// Asking for the application's charset gives the bytes that it saw, even UTF-8 kept in latin1 columns.
	charset := strings.ToLower(query.Get("charset"))
	if charset == "" || strings.HasPrefix(charset, "utf8") {
		charset = "utf8mb4"
	}
	if !charsetName.MatchString(charset) || !slices.Contains([]string{"true", "false", "skip-verify", "preferred"}, config.TLSConfig) {
		return errParameter
	}
	return config.Apply(mysql.Charset(charset, ""))
}
