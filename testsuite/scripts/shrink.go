package scripts

import (
	"errors"
	"maps"
	"slices"

	"forthc/testsuite/engine"
	"forthc/testsuite/shrink"
)

// Shrink returns a smaller fault of the same sort, after at most the given number of builds.
// It puts simpler phrases in the place of others, which keeps a script well defined unless
// a name is lost. The reference rejects such a script, at the cost of no build.
func (f *Fault) Shrink(builds int) *Fault {
	b := f.Batch
	b.cut = map[*node]bool{}
	for _, s := range b.Scripts {
		b.trees = append(b.trees, s.generate())
	}
	try := func(nodes []*node) bool {
		if builds == 0 {
			return false
		}
		smaller := b
		smaller.cut = maps.Clone(b.cut)
		for _, n := range nodes {
			smaller.cut[n] = true
		}
		source := smaller.program().Source
		if source.Text == b.program().Text && source.Input == b.program().Input && maps.Equal(source.Files, b.program().Files) {
			b = smaller
			return true
		}
		want, err := b.reference().Run(source)
		if err != nil {
			return false
		}
		builds--
		again := check(smaller, f.Engine, want)
		if again == nil || again.declined() || again.refusal() || errors.Is(again.Err, engine.ErrBuild) != errors.Is(f.Err, engine.ErrBuild) {
			return false
		}
		b, f = smaller, again
		return true
	}
	// Whole lines go first, and uses before their definitions.
	for _, candidates := range []func() []*node{func() []*node { return b.lines() }, func() []*node { return b.program().cuttable }} {
		shrink.Reduce(func() []*node {
			nodes := candidates()
			slices.Reverse(nodes)
			return nodes
		}, try)
	}
	return f
}

// lines returns the top-level lines that are left.
func (b Batch) lines() (lines []*node) {
	for _, tree := range b.trees {
		for _, part := range tree.parts {
			if line := part.(*node); !b.cut[line] {
				lines = append(lines, line)
			}
		}
	}
	return lines
}
