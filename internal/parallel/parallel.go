// Package parallel runs a list of jobs on all processors.
//
// Jobs start in the order of the list, so one may wait for an earlier one.
package parallel

import (
	"runtime"
	"sync"
	"sync/atomic"
)

// Each calls job with every item, and returns when all the calls have.
//
// A panic in a job does not stop the others, which may be waiting their turn.
// Each then panics in the caller's goroutine with the cause of the earliest
// item's panic, so what is reported does not depend on timing.
func Each[T any](items []T, job func(T)) {
	var next atomic.Int64
	var first struct {
		sync.Mutex
		index int
		cause any
	}
	run := func(i int) {
		defer func() {
			if cause := recover(); cause != nil {
				first.Lock()
				defer first.Unlock()
				if first.cause == nil || i < first.index {
					first.index, first.cause = i, cause
				}
			}
		}()
		job(items[i])
	}
	work := func() {
		for i := int(next.Add(1)); i <= len(items); i = int(next.Add(1)) {
			run(i - 1)
		}
	}
	var others sync.WaitGroup
	for range min(runtime.GOMAXPROCS(0), len(items)) - 1 {
		others.Add(1)
		go func() {
			defer others.Done()
			work()
		}()
	}
	work()
	others.Wait()
	if first.cause != nil {
		panic(first.cause)
	}
}
