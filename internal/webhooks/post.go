package webhooks

import (
	"bytes"
	"context"
	"crypto/tls"
	"errors"
	"net"
	"net/http"
	"strconv"
	"time"

	standardwebhooks "github.com/standard-webhooks/standard-webhooks/libraries/go"

	"todolist/domain"
	"todolist/internal/outbound"
)

// outcome is what came of one attempt. Its failure is empty for a success.
type outcome struct {
	failure domain.DeliveryFailure
	status  int
	// retryAfter is the wait that the receiver has asked for, if any.
	retryAfter time.Duration
}

// newRequest signs a body as Standard Webhooks says.
func (s *Service) newRequest(ctx context.Context, address string, key []byte, messageID string, body []byte) (*http.Request, error) {
	signer, err := standardwebhooks.NewWebhookRaw(key)
	if err != nil {
		return nil, err
	}
	now := s.Clock.Now()
	signature, err := signer.Sign(messageID, now, body)
	if err != nil {
		return nil, err
	}
	request, err := http.NewRequestWithContext(ctx, http.MethodPost, address, bytes.NewReader(body))
	if err != nil {
		return nil, errors.New("a webhook's address cannot be read") // The error would quote it.
	}
	request.Header.Set("Content-Type", "application/json")
	request.Header.Set("User-Agent", "todolist")
	request.Header.Set(standardwebhooks.HeaderWebhookID, messageID)
	request.Header.Set(standardwebhooks.HeaderWebhookTimestamp, strconv.FormatInt(now.Unix(), 10))
	request.Header.Set(standardwebhooks.HeaderWebhookSignature, signature)
	return request, nil
}

func (s *Service) post(request *http.Request) outcome {
	response, err := s.Client.Do(request) //nolint:bodyclose // The body is already in memory.
	_, untrusted := errors.AsType[*tls.CertificateVerificationError](err)
	network, _ := errors.AsType[net.Error](err)
	switch {
	case errors.Is(err, outbound.ErrNotPublic):
		return outcome{failure: domain.DeliveryNotPublic}
	case untrusted:
		return outcome{failure: domain.DeliveryUntrusted}
	case network != nil && network.Timeout():
		return outcome{failure: domain.DeliveryTimedOut}
	case err != nil:
		return outcome{failure: domain.DeliveryUnreachable}
	case response.StatusCode/100 == 2:
		return outcome{status: response.StatusCode}
	case response.StatusCode/100 == 3:
		return outcome{failure: domain.DeliveryRedirected, status: response.StatusCode}
	}
	seconds, _ := strconv.Atoi(response.Header.Get("Retry-After")) // A date is ignored.
	return outcome{failure: domain.DeliveryRefused, status: response.StatusCode, retryAfter: time.Duration(min(max(seconds, 0), 3600)) * time.Second}
}
