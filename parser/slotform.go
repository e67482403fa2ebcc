package parser

import (
	"bytes"
	"slices"

	"forthc/ir"
)

// quoters are the standard words that take the next name as their operand.
var quoters = []ir.Builtin{
	ir.LibBracketChar, ir.LibChar, ir.LibPostpone, ir.LibBracketCompile,
	ir.LibBracketTick, ir.LibTick, ir.LibBracketDefined, ir.LibBracketUndefined,
}

// EndsWithBrace reports whether a "}" ends the definition before a ";" does,
// which makes it the slot form. The text starts after a block's closer.
//
// It looks past comments, strings, later blocks, quotations and the operands
// of the standard words that quote a name.
func EndsWithBrace(text []byte) bool {
	s := &scanner{text: text}
	quotations := 0
	var folded [len("[undefined]")]byte
	for name, start := s.name(); len(name) > 0; name, start = s.name() {
		if s.skipComment(name) || s.skipString(name) || len(name) > len(folded) {
			continue
		}
		switch word := AppendFolded(folded[:0], name); string(word) {
		case "}":
			if quotations == 0 {
				return true
			}
		case ";", ";code":
			return false
		case ":": // in the margin, it shows that the program ended the definition in its own way
			if start > 0 && text[start-1] == '\n' {
				return false
			}
		case "[:":
			quotations++
		case ";]":
			if quotations--; quotations < 0 {
				return false
			}
		case "{", "{:", "<:", "locals|":
			if s.tokens = s.tokens[:0]; s.scanLocals(notations[string(word)]) != nil {
				return false
			}
		case "]]":
			for len(name) > 0 && string(name) != "[[" {
				name, _ = s.name()
			}
		default:
			if slices.ContainsFunc(quoters, func(b ir.Builtin) bool { return b.String() == string(word) }) {
				s.name()
			}
		}
	}
	return false
}

// skipString moves beyond the string that name opens, if it opens one. By
// custom, any word whose name ends in a quote does.
func (s *scanner) skipString(name []byte) bool {
	closer, escapes := byte('"'), bytes.HasSuffix(name, []byte(`\"`))
	switch {
	case string(name) == ir.LibDotParen.String():
		closer = ')'
	case name[0] == '"': // Gforth's "text", which may end inside this name
		s.at, escapes = s.at-len(name)+1, true
	case name[len(name)-1] != '"' || string(name) == `'"`:
		return false
	}
	for s.at < len(s.text) && s.text[s.at] != '\n' {
		c := s.text[s.at]
		s.at++
		if c == closer {
			break
		}
		if c == '\\' && escapes && s.at < len(s.text) && s.text[s.at] != '\n' {
			s.at++
		}
	}
	return true
}
