package fuzz

import (
	_ "embed"
	"fmt"
	"strings"

	"forthc/testsuite/engine"
)

//go:embed prelude.fs
var prelude string

// Batch is some programs of one kind that share a source file, so that they
// share the cost of a build. Each prints one line.
type Batch []Program

// round says what the seeds stand for, in turn, and how many go to a batch.
// Scripts come few to a file, since what one makes unknown to the compiler stays so for the next.
var round = []struct {
	kind     Kind
	portable bool
	size     uint64
}{
	{Words, true, 40}, {Script, true, 1}, {Words, false, 50}, {Script, true, 4}, {Words, false, 5},
	{Locals, false, 50}, {Words, false, 46}, {Script, true, 4},
	{Words, true, 50}, {Locals, true, 46}, {Script, true, 4},
	{Words, false, 50}, {Locals, false, 46}, {Script, true, 4},
	{Words, true, 47}, {Words, false, 50}, {Script, true, 2}, {Words, false, 1},
}

const roundSize = 500

// Batches returns the programs of count seeds, from first on. If kind is not empty, it skips all others.
func Batches(first uint64, count int, kind Kind) []Batch {
	var batches []Batch
	seed := first - first%roundSize
	for turn := 0; count > 0 && (len(batches) > 0 || turn < 2*len(round)); turn++ {
		deal, style := round[turn%len(round)], seed
		var batch Batch
		for ; seed < style+deal.size; seed++ {
			if seed >= first && len(batch) < count && (kind == "" || kind == deal.kind) {
				batch = append(batch, Program{Kind: deal.kind, Seed: seed, Portable: deal.portable, Style: style})
			}
		}
		if batch != nil {
			batches, count = append(batches, batch), count-len(batch)
		}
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
