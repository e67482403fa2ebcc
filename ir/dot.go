package ir

import (
	"fmt"
	"strings"
)

var dotEscaper = strings.NewReplacer(`\`, `\\`, `"`, `\"`, "&", "&amp;", "\n", " ")

// Dot draws the control-flow graphs of funcs in Graphviz's language, each in a box of its own.
func Dot(funcs ...*Func) string {
	var s strings.Builder
	s.WriteString("digraph forth {\n  node [shape=box, fontname=monospace];\n")
	labels := NewLabels(funcs...)
	for i, f := range funcs {
		title := dotEscaper.Replace(labels[f] + " " + f.Sig.String())
		fmt.Fprintf(&s, "  subgraph cluster_%d {\n    label=\"%s\";\n", i, title)
		for _, b := range f.Blocks {
			b.dot(&s, fmt.Sprintf("w%d_", i), labels)
		}
		s.WriteString("  }\n")
	}
	s.WriteString("}\n")
	return s.String()
}

func (b *Block) dot(s *strings.Builder, prefix string, labels Labels) {
	fmt.Fprintf(s, "    %s%s [label=\"", prefix, b)
	for _, line := range b.lines(labels) {
		s.WriteString(dotEscaper.Replace(line) + `\l`)
	}
	s.WriteString(`"`)
	if b.Cold {
		s.WriteString(", style=dashed")
	}
	s.WriteString("];\n")
	for i, e := range b.Succs {
		fmt.Fprintf(s, "    %s%s -> %s%s [label=\"%s\"];\n", prefix, b, prefix, e.To, b.edgeLabel(i))
	}
}

func (b *Block) edgeLabel(i int) string {
	switch {
	case b.Kind == Goto:
		return ""
	case i == len(b.Succs)-1:
		return "else"
	case b.Kind == If:
		return "then"
	}
	return fmt.Sprint(i)
}
