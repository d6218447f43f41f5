package mailtest

import (
	"errors"
	"fmt"
	"io"
	"mime"
	"mime/multipart"
	"mime/quotedprintable"
	"net/mail"
	"net/textproto"
	"strings"
)

// Received is a message as its reader sees it: decoded, with \n ending its lines.
type Received struct {
	To, Subject, Text, HTML string
	// Unsubscribe and UnsubscribePost are the headers List-Unsubscribe and List-Unsubscribe-Post.
	Unsubscribe, UnsubscribePost string
}

// Parse decodes a message, such as an .eml file. It uses the standard library, so it shares no mistake with the sender.
func Parse(r io.Reader) (Received, error) {
	msg, err := mail.ReadMessage(r)
	if err != nil {
		return Received{}, err
	}
	to, err := mail.ParseAddress(msg.Header.Get("To"))
	if err != nil {
		return Received{}, err
	}
	m := Received{To: to.Address, Unsubscribe: msg.Header.Get("List-Unsubscribe"), UnsubscribePost: msg.Header.Get("List-Unsubscribe-Post")}
	if m.Subject, err = new(mime.WordDecoder).DecodeHeader(msg.Header.Get("Subject")); err != nil {
		return Received{}, err
	}
	err = m.readPart(textproto.MIMEHeader(msg.Header), msg.Body)
	return m, err
}

func (m *Received) readPart(header textproto.MIMEHeader, body io.Reader) error {
	mediaType, params, err := mime.ParseMediaType(header.Get("Content-Type"))
	if err != nil {
		return err
	}
	switch mediaType {
	case "multipart/alternative":
		err = m.readParts(multipart.NewReader(body, params["boundary"]))
	case "text/plain":
		m.Text, err = readText(header, body)
	case "text/html":
		m.HTML, err = readText(header, body)
	default:
		err = fmt.Errorf("unexpected part of type %s", mediaType)
	}
	return err
}

func (m *Received) readParts(parts *multipart.Reader) error {
	for {
		part, err := parts.NextRawPart()
		if errors.Is(err, io.EOF) {
			return nil
		}
		if err != nil {
			return err
		}
		if err := m.readPart(part.Header, part); err != nil {
			return err
		}
	}
}

func readText(header textproto.MIMEHeader, body io.Reader) (string, error) {
	if strings.EqualFold(header.Get("Content-Transfer-Encoding"), "quoted-printable") {
		body = quotedprintable.NewReader(body)
	}
	text, err := io.ReadAll(body)
	return strings.ReplaceAll(string(text), "\r\n", "\n"), err
}
