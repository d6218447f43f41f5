package foreigndb

import (
	"cmp"
	"errors"
	"fmt"
	"net"
	"net/url"
	"regexp"
	"slices"
	"strings"
	"time"

	"github.com/go-sql-driver/mysql"
)

// ConnectTimeout is how long a server has to answer.
const ConnectTimeout = 10 * time.Second

// mysqlSchemes are Doctrine's names for MySQL and MariaDB.
var mysqlSchemes = []string{"mysql", "mysql2", "mysqli", "pdo-mysql", "mariadb"}

// No error quotes the address: when it is malformed, any part of it may be the password.
// Each is a sentence without its subject.
var (
	ErrNotMySQL = errors.New("is not a MySQL address such as mysql://user:password@host:3306/database; " +
		"the special characters of a password must be URL-encoded, such as %2F for /")
	ErrMySQLParameter = errors.New("takes only the parameters serverVersion, charset, unix_socket " +
		"and tls (true, false, skip-verify or preferred)")
)

var charsetName = regexp.MustCompile(`^[a-z0-9]+$`)

// ParseMySQLAddress reads a DATABASE_URL as Doctrine does.
func ParseMySQLAddress(text string) (*mysql.Config, error) {
	text = strings.Replace(text, "pdo_mysql:", "pdo-mysql:", 1)
	address, err := url.Parse(text)
	if err != nil { // Symfony's "resolve:" processor has each % written twice.
		address, err = url.Parse(strings.ReplaceAll(text, "%%", "%"))
	}
	if err != nil || !slices.Contains(mysqlSchemes, address.Scheme) ||
		strings.Contains(address.EscapedPath(), "@") || strings.Contains(text, "#") {
		return nil, ErrNotMySQL
	}
	query, err := url.ParseQuery(address.RawQuery)
	config := mysql.NewConfig()
	config.DBName = strings.TrimPrefix(address.Path, "/")
	if err != nil || config.DBName == "" {
		return nil, ErrNotMySQL
	}
	config.User = address.User.Username()
	config.Passwd, _ = address.User.Password()
	config.Timeout, config.Logger = ConnectTimeout, &mysql.NopLogger{}
	switch socket := query.Get("unix_socket"); {
	case socket != "":
		config.Net, config.Addr = "unix", socket
	case address.Hostname() != "":
		config.Net, config.Addr = "tcp", net.JoinHostPort(address.Hostname(), cmp.Or(address.Port(), "3306"))
	default:
		return nil, ErrNotMySQL
	}
	return config, applyParameters(config, query)
}

func applyParameters(config *mysql.Config, query url.Values) error {
	for name := range query {
		if !slices.Contains([]string{"serverVersion", "charset", "unix_socket", "tls"}, name) {
			return ErrMySQLParameter
		}
	}
	config.TLSConfig = cmp.Or(query.Get("tls"), "preferred")
	// Asking for the application's charset gives the bytes that it saw, even UTF-8 kept in latin1 columns.
	charset := strings.ToLower(query.Get("charset"))
	if charset == "" || strings.HasPrefix(charset, "utf8") {
		charset = "utf8mb4"
	}
	if !charsetName.MatchString(charset) || !slices.Contains([]string{"true", "false", "skip-verify", "preferred"}, config.TLSConfig) {
		return ErrMySQLParameter
	}
	return config.Apply(mysql.Charset(charset, ""))
}

// ExplainMySQL says why a connection failed, without the password.
func ExplainMySQL(config *mysql.Config, err error) string {
	if refused, ok := errors.AsType[*mysql.MySQLError](err); ok {
		switch refused.Number {
		case 1045, 1698:
			return fmt.Sprintf("it refuses the user %q or their password", config.User)
		case 1044, 1049:
			return fmt.Sprintf("it has no database named %q that %q may read", config.DBName, config.User)
		}
		return refused.Message
	}
	if _, ok := errors.AsType[*net.DNSError](err); ok {
		return "no host has that name"
	}
	if opErr, ok := errors.AsType[*net.OpError](err); ok && opErr.Op == "dial" {
		return "nothing answers there"
	}
	return fmt.Sprintf("what answers there is not MySQL, or its TLS does not match (%v)", err)
}
