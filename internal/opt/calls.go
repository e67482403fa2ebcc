package opt

import (
	"slices"

	"forthc/ir"
)

// usage is how a word is called.
type usage struct {
	callees   []*word // once for each call
	calls     int     // how many calls of it there are
	level     int     // above that of each word that it calls, but for those that call it back
	cycle     int     // shared by words that call each other
	recursive bool
	frequent  bool // it may run many times
	heavy     bool // few registers survive it
}

// studyCalls finds each word's usage. It returns the words in groups that call
// each other, each group after those that it calls.
func (m *module) studyCalls() [][]*word {
	for _, w := range m.words {
		w.use = usage{}
	}
	for _, w := range m.words {
		for _, v := range w.values() {
			if isCall(v) {
				callee := m.callee(v)
				w.use.callees = append(w.use.callees, callee)
				callee.use.calls++
			}
		}
	}
	cycles := findCycles(m.words)
	for _, cycle := range cycles {
		level := 0
		for _, w := range cycle {
			for _, callee := range w.use.callees {
				if callee.use.cycle == w.use.cycle {
					w.use.recursive, w.use.frequent = true, true
				} else {
					level = max(level, callee.use.level+1)
				}
			}
		}
		for _, w := range cycle {
			w.use.level = level
		}
	}
	return cycles
}

// findFrequent marks the words that a loop, a recursion or a token may call, and those that have no caller to tell.
func (m *module) findFrequent(cycles [][]*word) {
	for _, w := range m.tokens {
		w.use.frequent = w.use.frequent || !w.Word.Library
	}
	for _, cycle := range slices.Backward(cycles) {
		for _, w := range cycle {
			w.use.frequent = w.use.frequent || w.onlyShown
			for b, v := range w.values() {
				if isCall(v) && !b.Cold && (w.use.frequent || w.graph().depth(b) > 0) {
					m.callee(v).use.frequent = true
				}
			}
		}
	}
}

// findCycles is Tarjan's search for strongly connected components.
func findCycles(words []*word) (cycles [][]*word) {
	number := make(map[*word]int, len(words))
	var stack []*word
	var visit func(*word) int
	visit = func(w *word) int {
		low, start := len(number)+1, len(stack)
		number[w], stack = low, append(stack, w)
		for _, callee := range w.use.callees {
			if number[callee] == 0 {
				low = min(low, visit(callee))
			} else if callee.use.cycle == 0 {
				low = min(low, number[callee])
			}
		}
		if low == number[w] {
			cycles = append(cycles, slices.Clone(stack[start:]))
			for _, member := range stack[start:] {
				member.use.cycle = len(cycles)
			}
			stack = stack[:start]
		}
		return low
	}
	for _, w := range words {
		if number[w] == 0 {
			visit(w)
		}
	}
	return cycles
}

// calleesFirst does a job for each word after those that it calls. A job may
// read those words, and the others of its own cycle.
func calleesFirst(cycles [][]*word, job func(*word)) {
	var rounds [][][]*word // by level, and then by place in a cycle
	for _, cycle := range cycles {
		level := cycle[0].use.level
		for len(rounds) <= level {
			rounds = append(rounds, nil)
		}
		for i, w := range cycle {
			if i == len(rounds[level]) {
				rounds[level] = append(rounds[level], nil)
			}
			rounds[level][i] = append(rounds[level][i], w)
		}
	}
	for _, words := range slices.Concat(rounds...) {
		inParallel(words, job)
	}
}

// resultsOf returns the Result values that follow the call at the start of a list.
func resultsOf(values []*ir.Value) []*ir.Value {
	n := 1
	for n < len(values) && values[n].Op == ir.Result {
		n++
	}
	return values[1:n]
}
