package scripts

import (
	"errors"
	"maps"
	"reflect"
	"slices"
	"strings"

	"forthc/testsuite/engine"
	"forthc/testsuite/shrink"
)

// Shrink returns a smaller fault of the same sort, after at most the given number of builds.
// It puts simpler phrases in the place of others, which keeps a script well defined unless
// a name is lost. The reference rejects such a script, at the cost of no build.
func (f *Fault) Shrink(builds int) *Fault {
	s := &shrinker{*f, builds}
	s.fault.Batch = f.Batch.generated()
	shrink.Reduce(s.lines, s.try)
	shrink.Reduce(s.phrases, s.try)
	return &s.fault
}

type shrinker struct {
	fault  Fault
	builds int
}

// phrases returns all that can be simplified: uses before definitions, and wholes before parts.
func (s *shrinker) phrases() []*node {
	nodes := s.fault.Batch.program().cuttable
	slices.Reverse(nodes)
	return nodes
}

// lines returns the phrases that are top-level lines.
func (s *shrinker) lines() []*node {
	return filter(s.phrases(), func(n *node) bool {
		return slices.ContainsFunc(s.fault.Batch.trees, func(tree *node) bool { return slices.Contains(tree.parts, any(n)) })
	})
}

// try simplifies the nodes, if the fault still shows.
func (s *shrinker) try(nodes []*node) bool {
	if s.builds == 0 {
		return false
	}
	b := s.fault.Batch
	b.cut = map[*node]bool{}
	maps.Copy(b.cut, s.fault.Batch.cut)
	for _, n := range nodes {
		b.cut[n] = true
	}
	source := b.program().Source
	if reflect.DeepEqual(source, s.fault.Batch.program().Source) {
		s.fault.Batch = b
		return true
	}
	want, err := b.expected()
	if err != nil || strings.HasSuffix(want, aborted) && !b.endsWellAtFirst() {
		return false
	}
	s.builds--
	f := check(b, s.fault.Engine, want)
	if f == nil || f.declined() != s.fault.declined() || f.refusal() || errors.Is(f.Err, engine.ErrBuild) != errors.Is(s.fault.Err, engine.ErrBuild) {
		return false
	}
	s.fault = *f
	return true
}

// endsWellAtFirst reports whether the reference runs b with its first input. A lost name would abort that too.
func (b Batch) endsWellAtFirst() bool {
	b.changed = nil
	_, err := b.expected()
	return err == nil
}
