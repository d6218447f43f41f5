package api

import "time"

// Spend counts n requests of a token without their being sent.
func (a *API) Spend(token int64, now time.Time, n int) {
	for range n {
		a.limits.take(token, now)
	}
}
