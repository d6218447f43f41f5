package mail

import (
	"errors"
	"net/textproto"
)

// Failures that call for more than trying again. An error from a [Sender] matches at most one, by [errors.Is].
var (
	// ErrMessageRefused is final: this message, or its recipient, is not accepted.
	ErrMessageRefused = errors.New("the message is refused")
	// ErrSettingsRefused is final too, and holds for any message: the client, its password or its sender is not accepted.
	ErrSettingsRefused = errors.New("the settings are refused")
	// ErrUnconfirmed means that the server was given the whole message and did not answer, so it may have it.
	ErrUnconfirmed = errors.New("the message is not confirmed")
)

// failure is an error of one of the kinds above. It reads as its cause alone.
type failure struct {
	kind, cause error
}

func (f failure) Error() string   { return f.cause.Error() }
func (f failure) Unwrap() []error { return []error{f.kind, f.cause} }

// refusedAs gives a 5xx answer its kind, and returns any other error as it is. The step decides the kind, not the
// code: a server may ask for a password for some recipients alone.
func refusedAs(kind, err error) error {
	if answer, ok := errors.AsType[*textproto.Error](err); ok && answer.Code/100 == 5 {
		return failure{kind, err}
	}
	return err
}

// answered reports whether err is the server's own answer.
func answered(err error) bool {
	return errors.As(err, new(*textproto.Error))
}
