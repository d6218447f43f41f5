package mailtest

import "github.com/emersion/go-smtp"

// Stage is a point in a conversation at which a test can look, refuse, or keep the client waiting.
type Stage string

// The steps, each with what an [Answer] is given.
const (
	AtHello     Stage = "hello"     // the client's name
	AtAuth      Stage = "auth"      // the username, if the password is right
	AtSender    Stage = "sender"    // the address, followed by " SMTPUTF8" if that is asked for
	AtRecipient Stage = "recipient" // the address
	AtMessage   Stage = "message"   // the recipient, after the final dot
)

// Answer returns nil to go on, or a [Reply]. The client waits until it returns.
type Answer func(stage Stage, given string) error

// Reply is a refusal with that code.
func Reply(code int, text string) error {
	return &smtp.SMTPError{Code: code, EnhancedCode: smtp.NoEnhancedCode, Message: text}
}

// AnswerWith has answer decide each stage from now on. With nil, the server accepts everything again.
func (s *Server) AnswerWith(answer Answer) {
	s.mu.Lock()
	defer s.mu.Unlock()
	s.answer = answer
}

func (s *Server) ask(stage Stage, given string) error {
	s.mu.Lock()
	answer := s.answer
	s.mu.Unlock()
	if answer == nil {
		return nil
	}
	return answer(stage, given)
}
