package parallel

import (
	"runtime"
	"slices"
	"testing"
)

func numbers(n int) []int {
	all := make([]int, n)
	for i := range all {
		all[i] = i
	}
	return all
}

func TestJobMayWaitForEarlierOnes(t *testing.T) {
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(0))
	for _, processors := range []int{1, 2, 8} {
		runtime.GOMAXPROCS(processors)
		done := make([]chan struct{}, 100)
		for i := range done {
			done[i] = make(chan struct{})
		}
		var order []int
		Each(numbers(len(done)), func(i int) {
			if i > 0 {
				<-done[i-1]
			}
			order = append(order, i)
			close(done[i])
		})
		if !slices.Equal(order, numbers(len(done))) {
			t.Errorf("on %d processors, the jobs ended in the order %v", processors, order)
		}
	}
}

func TestEarliestPanicReachesCaller(t *testing.T) {
	ran := make([]bool, 50)
	defer func() {
		if cause := recover(); cause != 7 || slices.Contains(ran, false) {
			t.Errorf("recovered %v after %v", cause, ran)
		}
	}()
	Each(numbers(len(ran)), func(i int) {
		if ran[i] = true; i%10 == 7 {
			panic(i)
		}
	})
}
