package parser

import (
	"bytes"

	"github.com/alecthomas/participle/v2/lexer"
)

// CodeLine is a line of assembly, without its indentation and its comments.
type CodeLine struct {
	Text   string
	Offset int
}

// codeSyntax is the grammar of the body of a CODE word or a ;CODE part.
type codeSyntax struct {
	Lines []lineSyntax `parser:"@@* Close"`
}

type lineSyntax struct {
	Token lexer.Token `parser:"@Text"`
}

var codeGrammar = grammar[codeSyntax]()

// Code parses lines of assembly; end is just after END-CODE.
//
// It drops "//" and "\" comments. Parentheses also occur in expressions, so
// "(" opens a comment only at the start of a line or before a stack effect.
func Code(text []byte) (lines []CodeLine, end int, err error) {
	s := &scanner{text: text}
	for !s.scanCodeLine() {
		if s.at == len(text) {
			return nil, s.at, errorAt(AtOpener, "this assembly is not closed: END-CODE is missing")
		}
	}
	tree, err := parse(codeGrammar(), s, "CODE body")
	if err != nil {
		return nil, s.at, err
	}
	for _, line := range tree.Lines {
		lines = append(lines, CodeLine{line.Token.Value, line.Token.Pos.Offset})
	}
	return lines, s.at, nil
}

// scanCodeLine takes the next line that is not blank, and reports whether it held END-CODE.
func (s *scanner) scanCodeLine() bool {
	name, first := s.name()
	for s.skipComment(name) {
		name, first = s.name()
	}
	line := &scanner{text: s.text[:s.lineEnd(first)], at: first}
	last, closed := line.skipAssembly()
	if last > first {
		s.emit(textToken, first, last)
	}
	if s.at = len(line.text); closed {
		s.at = line.at
		s.emit(closeToken, s.at-len("end-code"), s.at)
	}
	return closed
}

// skipAssembly moves along a line up to a comment or beyond END-CODE, and
// returns where the assembly on it ends.
func (s *scanner) skipAssembly() (end int, closed bool) {
	quoted, stopped := false, false
	for name, _ := s.name(); len(name) > 0; name, _ = s.name() {
		switch {
		case quoted:
		case bytes.EqualFold(name, []byte("end-code")):
			return end, true
		case string(name) == `\` || bytes.HasPrefix(name, []byte("//")):
			return end, false
		case string(name) == "(" && s.atStackEffect():
			s.skipPast(')')
			stopped = true
		}
		if !stopped {
			quotes := bytes.Count(name, []byte(`"`)) - bytes.Count(name, []byte(`\"`)) - bytes.Count(name, []byte(`'"`))
			end, quoted = s.at, quoted != (quotes%2 == 1)
		}
	}
	return end, false
}

// atStackEffect reports whether a "--" comes before the next parenthesis.
func (s *scanner) atStackEffect() bool {
	rest := s.text[s.at:]
	if i := bytes.IndexAny(rest, "()"); i >= 0 {
		rest = rest[:i]
	}
	return bytes.Contains(rest, []byte(" -- "))
}
