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
	refusable bool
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
	cut    map[*node]bool // the nodes that give way to simpler ones
	suffix string

	args      []string
	stdin     string
	files     map[string]string
	features  []string
	refusable bool
	cuttable  []*node // each after those nested in it
}

// render returns the text of a node, and notes all else that it needs.
func (l *listing) render(n *node) string {
	if l.cut[n] {
		return l.render(n.simpler)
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
		l.stdin += strings.TrimSpace(tidy(l.render(n.line))) + "\n"
	}
	if n.file != "" {
		l.files[l.render(code(n.file))] = tidy(l.render(n.contents))
	}
	if n.simpler != nil {
		l.cuttable = append(l.cuttable, n)
	}
	l.features = append(l.features, n.features...)
	l.refusable = l.refusable || n.refusable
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
