package mail

import (
	"encoding/base64"
	"net"
	netmail "net/mail"
	"net/url"
	"strings"
	"unicode/utf8"

	gomail "github.com/wneessen/go-mail"
)

const (
	// wordBytes of text make an encoded word that fits, with its header's name, in RFC 2047's 76 columns.
	wordBytes = 39
	// longestPlainWord fits on a line after its header's name.
	longestPlainWord = 60
	lineFold         = "\r\n "
)

// readsAsWritten reports whether text can stand in a header as it is. A mail program decodes what follows "=?",
// and may change the spaces where a line is folded.
func readsAsWritten(text string) bool {
	for word := range strings.SplitSeq(text, " ") {
		if word == "" || len(word) > longestPlainWord || !isASCII(word) || strings.Contains(word, "=?") {
			return false
		}
	}
	return true
}

// encodeWords writes any text as RFC 2047's encoded words. The standard library's encoder leaves ASCII alone,
// even where it looks encoded.
func encodeWords(text string) string {
	var words []string
	for text != "" {
		end := min(wordBytes, len(text))
		for end < len(text) && end > wordBytes-utf8.UTFMax && !utf8.RuneStart(text[end]) {
			end--
		}
		words = append(words, "=?UTF-8?B?"+base64.StdEncoding.EncodeToString([]byte(text[:end]))+"?=")
		text = text[end:]
	}
	return strings.Join(words, lineFold)
}

func setSubject(msg *gomail.Msg, subject string) {
	if readsAsWritten(subject) {
		msg.Subject(subject)
	} else {
		msg.SetGenHeaderPreformatted(gomail.HeaderSubject, encodeWords(subject))
	}
}

func setAddress(msg *gomail.Msg, header gomail.AddrHeader, address *netmail.Address) {
	if address.Name == "" || readsAsWritten(address.Name) {
		msg.SetAddrHeaderFromMailAddress(header, address)
	} else {
		msg.SetGenHeaderPreformatted(gomail.Header(header), encodeWords(address.Name)+lineFold+bracketed(address))
	}
}

// setUnsubscribe writes RFC 2369's header, and RFC 8058's where it is allowed, which is for https only.
// The address is neither folded nor encoded: mail programs would not find it.
func setUnsubscribe(msg *gomail.Msg, address string) error {
	link, err := url.Parse(address)
	if err != nil {
		return err
	}
	if port := link.Port(); !isASCII(link.Host) {
		if link.Host, err = asciiDomain(link.Hostname()); err != nil {
			return err
		}
		if port != "" {
			link.Host = net.JoinHostPort(link.Host, port)
		}
	}
	msg.SetGenHeaderPreformatted(gomail.HeaderListUnsubscribe, "<"+link.String()+">")
	if link.Scheme == "https" {
		msg.SetGenHeader(gomail.HeaderListUnsubscribePost, "List-Unsubscribe=One-Click")
	}
	return nil
}
