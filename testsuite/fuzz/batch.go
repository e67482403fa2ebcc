//go:build pipeline

package fuzz

import (
	_ "embed"
	"fmt"
	"slices"
	"strings"

	"forthc/testsuite/engine"
)

//go:embed prelude.fs
var prelude string

// Batch is some programs of one kind that share a source file, so that they
// share the cost of a build. Each prints one line.
type Batch []Program

// Seeds are dealt to batches in rounds. Scripts come few to a file, since
// what one makes unknown to the compiler stays so for the next.
var round = []struct {
	kind     Kind
	portable bool
	size     int
}{
	{Words, true, 24}, {Script, true, 1}, {Locals, false, 16}, {Script, true, 2},
	{Words, false, 40}, {Script, true, 1}, {Locals, true, 12}, {Script, true, 4},
}

// Batches deals out count seeds, from first on. With kinds, it keeps to those.
func Batches(first uint64, count int, kinds ...Kind) []Batch {
	var batches []Batch
	for turn := 0; count > 0; turn++ {
		deal := round[turn%len(round)]
		if len(kinds) > 0 && !slices.Contains(kinds, deal.kind) {
			continue
		}
		batch := make(Batch, min(count, deal.size))
		for i := range batch {
			batch[i] = Program{Kind: deal.kind, Seed: first, Portable: deal.portable}
			first++
		}
		batches, count = append(batches, batch), count-len(batch)
	}
	return batches
}

func (b Batch) String() string {
	return fmt.Sprintf("%s %d-%d", b[0].Kind, b[0].Seed, b[len(b)-1].Seed)
}

// Source returns the file that runs the programs.
func (b Batch) Source() engine.Source {
	var text, calls strings.Builder
	for _, p := range b {
		t := p.generate()
		text.WriteString("\n" + t.source)
		if t.entry != "" {
			calls.WriteString(t.entry + "\n")
		}
	}
	return engine.Source{Text: prelude + text.String(), Calls: calls.String(), Input: "Forth 2012\n"}
}

// suits reports whether the engine can run the batch. Only the executable can run a script's input.
func (b Batch) suits(e *engine.Engine) bool {
	return (e != engine.Gforth || b[0].Portable) && (e != engine.Evaluator || b[0].Kind != Script)
}
