package pushtest

import (
	"bytes"
	"crypto/aes"
	"crypto/cipher"
	"crypto/ecdh"
	"crypto/hkdf"
	"crypto/sha256"
	"encoding/binary"
	"errors"
)

// The header is a salt, the record's size, the length of the sender's key, and that key.
const saltEnd, sizeEnd, keyStart, keyEnd = 16, 20, 21, 86

// decrypt reads a message by RFC 8291.
func decrypt(body []byte, private *ecdh.PrivateKey, authSecret []byte) ([]byte, error) {
	if len(body) < keyEnd || body[sizeEnd] != keyEnd-keyStart || len(body)-keyEnd > int(binary.BigEndian.Uint32(body[saltEnd:])) {
		return nil, errors.New("the message is not one record after a header")
	}
	sender, err := ecdh.P256().NewPublicKey(body[keyStart:keyEnd])
	if err != nil {
		return nil, err
	}
	shared, err := private.ECDH(sender)
	if err != nil {
		return nil, err
	}
	info := "WebPush: info\x00" + string(private.PublicKey().Bytes()) + string(sender.Bytes())
	// These fail only for a size that is not allowed, and the sizes are fixed.
	secret, _ := hkdf.Key(sha256.New, shared, authSecret, info, 32)
	key, _ := hkdf.Key(sha256.New, secret, body[:saltEnd], "Content-Encoding: aes128gcm\x00", 16)
	nonce, _ := hkdf.Key(sha256.New, secret, body[:saltEnd], "Content-Encoding: nonce\x00", 12)
	block, _ := aes.NewCipher(key)
	gcm, _ := cipher.NewGCM(block)

	padded, err := gcm.Open(nil, nonce, body[keyEnd:], nil)
	if err != nil {
		return nil, err
	}
	payload, last := bytes.CutSuffix(bytes.TrimRight(padded, "\x00"), []byte{2})
	if !last {
		return nil, errors.New("the record is not marked as the last")
	}
	return payload, nil
}
