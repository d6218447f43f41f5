package api

import (
	"bytes"
	"crypto/sha256"
	"fmt"
	"strings"

	"github.com/danielgtaylor/huma/v2"
	"github.com/gofiber/fiber/v2"
)

func encode(value any) ([]byte, error) {
	var encoded bytes.Buffer
	err := huma.DefaultJSONFormat.Marshal(&encoded, value)
	return encoded.Bytes(), err
}

// etagOf is a hash of the representation, so it changes with anything that a client can see. Only a resource has one.
func etagOf(value any) (string, error) {
	if _, single := value.(resource); !single {
		return "", nil
	}
	if secret, has := value.(secretive); has {
		value = secret.withoutSecret()
	}
	encoded, err := encode(value)
	sum := sha256.Sum256(encoded)
	return fmt.Sprintf(`"%x"`, sum[:16]), err
}

// ifMatch checks the request's preconditions against the subject as it is. A write must hold the subject's lock.
func (c *call) ifMatch(current any) error {
	wanted, unwanted := c.c.Get(fiber.HeaderIfMatch), c.c.Get(fiber.HeaderIfNoneMatch)
	if reads(c.c.Method()) {
		unwanted = "" // A read answers it with 304.
	}
	if wanted == "" && unwanted == "" {
		return nil
	}
	etag, err := etagOf(current)
	if err == nil && ((wanted != "" && !listed(wanted, etag, false)) || listed(unwanted, etag, true)) {
		return errStale
	}
	return err
}

// listed reports whether a header's list of tags holds this one or "*". Only a weak comparison accepts W/.
func listed(header, etag string, weak bool) bool {
	for tag := range strings.SplitSeq(header, ",") {
		if tag = strings.TrimSpace(tag); weak {
			tag = strings.TrimPrefix(tag, "W/")
		}
		if tag == "*" || (tag == etag && etag != "") {
			return true
		}
	}
	return false
}
