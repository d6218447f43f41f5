package memo_test

import (
	"errors"
	"sync"
	"testing"
	"testing/synctest"

	"todolist/internal/live/memo"
)

func TestCallersShareOneLoadPerKey(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		var m memo.Memo
		var callers sync.WaitGroup
		loads, release := make(chan int, 20), make(chan struct{})
		for i := range 20 {
			callers.Go(func() {
				key := i % 2
				got, err := memo.Do(&m, key, func() (int, error) {
					loads <- key
					<-release
					return key + 10, nil
				})
				if got != key+10 || err != nil {
					t.Errorf("key %d: got %d, %v", key, got, err)
				}
			})
		}
		synctest.Wait()
		close(release)
		callers.Wait()
		if got, _ := memo.Do(&m, 1, func() (int, error) { return 0, nil }); got != 11 || len(loads) != 2 {
			t.Errorf("a later caller got %d, after %d loads", got, len(loads))
		}
	})
}

func TestAFailureReachesThoseWaitingAndIsNotRemembered(t *testing.T) {
	for name, fail := range map[string]func() error{
		"an error": func() error { return errors.New("failed") },
		"a panic":  func() error { panic("failed") },
	} {
		synctest.Test(t, func(t *testing.T) {
			var m memo.Memo
			release, waiter := make(chan struct{}), make(chan error)
			succeed := func() (string, error) { return "loaded", nil }
			go func() {
				defer func() { _ = recover() }()
				_, _ = memo.Do(&m, "key", func() (string, error) {
					<-release
					return "", fail()
				})
			}()
			synctest.Wait()
			go func() {
				_, err := memo.Do(&m, "key", succeed)
				waiter <- err
			}()
			synctest.Wait()
			close(release)
			if <-waiter == nil {
				t.Errorf("%s did not reach the caller that waited", name)
			}
			if got, err := memo.Do(&m, "key", succeed); got != "loaded" || err != nil {
				t.Errorf("after %s: got %q, %v", name, got, err)
			}
		})
	}
}
