package scripts

import (
	"fmt"
	"maps"
	"slices"
	"strings"
	"time"

	"forthc/testsuite/engine"
)

// Batch is some scripts of one style. They share a source file, and so the cost of a build.
type Batch struct {
	Scripts     []Script
	Unoptimized bool // it is built at -O0 too

	trees   []*node        // of the scripts, once the shrinker has them
	cut     map[*node]bool // the nodes that it has simplified
	changed map[*node]bool // the pieces of input that are not as in the first run
}

// round says what the seeds stand for, in turn. The interpreter takes ten times as long to build as all
// the rest, so few files hold it. A late script may hand over those after it, so it only ever comes last,
// as it does in each batch of evaluating scripts. One that is refused would take others with it.
var round = []struct {
	kind Kind
	size uint64
}{
	{Early, 8}, {Early, 4}, {Late, 1}, {Parametric, 8}, {Evaluating, 5}, {Refusable, 1}, {Early, 12}, {Parametric, 6}, {Early, 1},
	{Evaluating, 4}, {Early, 12}, {Parametric, 8}, {Early, 2}, {Refusable, 1}, {Evaluating, 6}, {Early, 12}, {Early, 9},
}

const roundSize = 100

// Batches returns the scripts of count seeds, from first on. If kind is not empty, it skips all others.
func Batches(first uint64, count int, kind Kind) []Batch {
	var batches []Batch
	end := first + uint64(count)
	for start := first - first%roundSize; start < end; {
		for i, deal := range round {
			turn := start/roundSize + uint64(i)
			b := Batch{Unoptimized: turn%5 == 0}
			for seed := max(start, first); seed < min(start+deal.size, end); seed++ {
				s := Script{Kind: deal.kind, Seed: seed, Style: start, Portable: turn%8 != 0 || deal.kind == Refusable}
				if s.Kind == Evaluating && seed == start+deal.size-1 {
					s.Kind = Late
				}
				b.Scripts = append(b.Scripts, s)
			}
			if start += deal.size; b.Scripts != nil && (kind == "" || kind == deal.kind) {
				batches = append(batches, b)
			}
		}
	}
	return batches
}

func (b Batch) String() string {
	first, last := b.Scripts[0], b.Scripts[len(b.Scripts)-1]
	if first == last {
		return fmt.Sprintf("%s-%d", first.Kind, first.Seed)
	}
	return fmt.Sprintf("%s-%d-%d", first.Kind, first.Seed, last.Seed)
}

// reference returns the engine that says what the batch must print.
func (b Batch) reference() *engine.Engine {
	if b.Scripts[0].Portable {
		return engine.Gforth
	}
	return engine.Interpreter
}

// program is a batch, written out.
type program struct {
	engine.Source
	features []string
	traits
	cuttable, changeable []*node
}

// generated returns the batch with its trees, so that its nodes stay the same from then on.
func (b Batch) generated() Batch {
	if b.trees == nil {
		for _, s := range b.Scripts {
			b.trees = append(b.trees, s.generate())
		}
	}
	return b
}

// runs returns the batch with each of its inputs: the first, one with
// all the harmless changes, and one for each change that may upset the rest. A slow one runs once.
func (b Batch) runs() []Batch {
	b = b.generated()
	runs, harmless := []Batch{b}, map[*node]bool{}
	first := b.program()
	if first.slow {
		return runs
	}
	for _, n := range first.changeable {
		if !n.upsets {
			harmless[n] = true
			continue
		}
		b.changed = map[*node]bool{n: true}
		runs = append(runs, b)
	}
	if b.changed = harmless; len(harmless) > 0 {
		runs = append(runs, b)
	}
	return runs
}

func (b Batch) program() program {
	l := &listing{cut: b.cut, changed: b.changed, files: map[string]string{}, data: map[string]string{}}
	var text strings.Builder
	for i, tree := range b.generated().trees {
		if i > 0 {
			l.suffix = fmt.Sprint("-", i)
		}
		text.WriteString(tidy(l.render(tree)))
	}
	slices.Sort(l.features)
	source := engine.Source{Text: text.String(), Input: l.stdin, Args: l.args, Files: l.files, Data: l.data, Timeout: 30 * time.Second}
	return program{source, filter(slices.Compact(l.features), func(f string) bool { return f != "" }), l.traits, l.cuttable, l.changeable}
}

// asCase returns the program in the format of testsuite/cases.
func (p program) asCase(name, want string) string {
	text := fmt.Sprintf("=== %s\n%s", name, p.Text)
	if p.Args != nil {
		text += "--- args " + strings.Join(p.Args, " ") + "\n"
	}
	if p.Input != "" {
		text += "--- stdin\n" + p.Input
	}
	for _, file := range slices.Sorted(maps.Keys(p.Files)) {
		text += "--- file " + file + "\n" + p.Files[file]
	}
	for _, file := range slices.Sorted(maps.Keys(p.Data)) {
		text += "--- data " + file + "\n" + p.Data[file]
	}
	if p.runsMain {
		text += "--- own Gforth does not run MAIN\n"
	}
	want, failed := strings.CutSuffix(want, aborted)
	if failed {
		text += "--- status 1\n"
	}
	return text + "--- stdout\n" + strings.TrimRight(want, " \n") + "\n"
}
