package main

import (
	"os"
	"runtime/debug"
	"runtime/metrics"
	"time"
)

// largeHeap is the live memory beyond which saving memory matters more than saving time.
const largeHeap = 96 << 20

// tuneCollector makes the garbage collector run seldom while the heap is small,
// since most of what the compiler allocates lives until it ends.
func tuneCollector() {
	if os.Getenv("GOGC") != "" {
		return
	}
	usual := debug.SetGCPercent(300)
	go func() {
		live := []metrics.Sample{{Name: "/gc/heap/live:bytes"}}
		for range time.Tick(100 * time.Millisecond) {
			if metrics.Read(live); live[0].Value.Uint64() > largeHeap {
				debug.SetGCPercent(usual)
				return
			}
		}
	}()
}
