package mailtest

import (
	"github.com/emersion/go-sasl"
	"github.com/emersion/go-smtp"
)

func (s *session) AuthMechanisms() []string {
	if s.server.mechanism == "" {
		return nil
	}
	return []string{s.server.mechanism}
}

func (s *session) Auth(mechanism string) (sasl.Server, error) {
	switch {
	case mechanism != s.server.mechanism:
		return nil, smtp.ErrAuthUnknownMechanism
	case mechanism == sasl.Login:
		return &loginServer{check: s.check}, nil
	default:
		return sasl.NewPlainServer(func(_, username, password string) error { return s.check(username, password) }), nil
	}
}

func (s *session) check(username, password string) error {
	if username != s.server.username || password != s.server.password {
		return smtp.ErrAuthFailed
	}
	if err := s.server.ask(AtAuth, username); err != nil {
		return err
	}
	s.authenticated = true
	return nil
}

// loginServer is the LOGIN mechanism, for which go-sasl has only a client.
type loginServer struct {
	check    func(username, password string) error
	username string
}

func (l *loginServer) Next(response []byte) (challenge []byte, done bool, err error) {
	switch {
	case response == nil:
		return []byte("Username:"), false, nil
	case l.username == "":
		l.username = string(response)
		return []byte("Password:"), false, nil
	default:
		return nil, true, l.check(l.username, string(response))
	}
}
