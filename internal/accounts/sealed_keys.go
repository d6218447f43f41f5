package accounts

import "todolist/internal/accounts/seal"

// UnreadableKeys counts the authenticator keys, given as stored and by user id, that a secret does not open.
func UnreadableKeys(secret string, sealed map[int64]string) (count int) {
	sealer := seal.New(secret)
	for userID, key := range sealed {
		if _, readable := sealer.Open(keyPurpose(userID), key); !readable {
			count++
		}
	}
	return count
}
