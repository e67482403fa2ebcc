package scripts

import (
	"fmt"
	"slices"
	"strings"
)

// node is a phrase of a script. Its parts are nodes, strings and numbers, in the order in which they run.
type node struct {
	format   string
	parts    []any
	simpler  *node // may stand in its place, and the script stays well defined
	features []string

	arg, line *node  // the input that it consumes
	file      string // a file that must exist before the build
	contents  *node
	data      bool // the file is input instead, and exists only at run time

	other  *node // of a piece of input: what it is in another run of the same executable
	upsets bool  // that may fail a check or end the program, so it gets a run of its own

	traits
}

// traits are what a phrase makes true of the whole program.
type traits struct {
	refusable  bool // the build may refuse it
	interprets bool // it may need the run-time interpreter
	aborts     bool // it may end with an uncaught THROW
	runsMain   bool // it has a MAIN that nothing refers to
	slow       bool // it maps so much memory that qemu takes seconds to start it
}

func (t *traits) add(u traits) {
	*t = traits{t.refusable || u.refusable, t.interprets || u.interprets, t.aborts || u.aborts, t.runsMain || u.runsMain, t.slow || u.slow}
}

// with gives n some traits.
func (n *node) with(t traits) *node {
	n.add(t)
	return n
}

// orElse makes other the input in one more run, along with all the other such changes.
func (n *node) orElse(other *node) *node { return &node{format: "%v", parts: []any{n}, other: other} }

// orUpset makes other the input in a run of its own.
func (n *node) orUpset(other *node) *node {
	return &node{format: "%v", parts: []any{n}, other: other, upsets: true}
}

func code(format string, parts ...any) *node { return &node{format: format, parts: parts} }

func join(separator string, nodes []*node) *node {
	n := &node{format: strings.Join(slices.Repeat([]string{"%v"}, len(nodes)), separator)}
	for _, part := range nodes {
		n.parts = append(n.parts, part)
	}
	return n
}

// or lets the shrinker put simpler in the place of n.
func (n *node) or(simpler *node) *node {
	return &node{format: "%v", parts: []any{n}, simpler: simpler}
}

// optional lets the shrinker leave n out.
func (n *node) optional() *node { return n.or(code("")) }

// listing is what some nodes come to.
type listing struct {
	cut     map[*node]bool // the nodes that give way to simpler ones
	changed map[*node]bool // the pieces of input that give way to their others
	suffix  string

	args        []string
	stdin       string
	files, data map[string]string
	features    []string
	traits
	cuttable   []*node // each after those nested in it
	changeable []*node
}

// render returns the text of a node, and notes all else that it needs.
func (l *listing) render(n *node) string {
	if l.cut[n] {
		return l.render(n.simpler)
	}
	if l.changed[n] {
		return l.render(n.other)
	}
	parts := slices.Clone(n.parts)
	for i, part := range parts {
		if inner, ok := part.(*node); ok {
			parts[i] = l.render(inner)
		}
	}
	if n.arg != nil {
		l.args = append(l.args, l.render(n.arg))
	}
	if n.line != nil {
		line := l.render(n.line)
		l.stdin += strings.Join(strings.Fields(line), " ") + "\n"
	}
	if n.file != "" {
		files := l.files
		if n.data {
			files = l.data
		}
		files[l.render(code(n.file))] = tidy(l.render(n.contents))
	}
	if n.other != nil {
		l.changeable = append(l.changeable, n)
	}
	if n.simpler != nil {
		l.cuttable = append(l.cuttable, n)
	}
	l.features = append(l.features, n.features...)
	l.add(n.traits)
	return strings.ReplaceAll(fmt.Sprintf(n.format, parts...), "~", l.suffix)
}

// tidy closes the gaps that empty phrases leave.
func tidy(text string) string {
	var out strings.Builder
	for line := range strings.Lines(text) {
		if words := strings.Fields(line); len(words) > 0 {
			out.WriteString(strings.Join(words, " ") + "\n")
		}
	}
	return out.String()
}
