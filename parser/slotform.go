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

// EndsWithBrace guesses whether a "}" ends the definition before a ";" does,
// which makes it the slot form. The text starts after a block's closer.
//
// It looks past comments, strings, later blocks, quotations and the operands
// of the standard words that quote a name. A closer right after a word that
// mayParse, on its line, counts only if no other comes before the next definition seems to start.
func EndsWithBrace(text []byte, mayParse func(name []byte) bool) (brace bool) {
	s := &scanner{text: text}
	quotations, doubted := 0, false
	var folded [len("[undefined]")]byte
	var before, name []byte
	for {
		start, end := 0, s.at
		before = name
		if name, start = s.name(); len(name) == 0 {
			return brace
		}
		inMargin := start > 0 && text[start-1] == '\n'
		if string(name) == ";" || string(name) == "}" && quotations == 0 {
			if brace && string(before) == "}" {
				return true
			}
			if brace, doubted = name[0] == '}', true; bytes.IndexByte(text[end:start], '\n') >= 0 || !mayParse(before) {
				return brace
			}
			continue
		}
		if doubted && (inMargin || name[0] == ':') {
			return brace
		}
		if s.skipComment(name) || s.skipString(name) || len(name) > len(folded) {
			continue
		}
		switch word := AppendFolded(folded[:0], name); string(word) {
		case ";code":
			return false
		case ":": // in the margin, it shows that the program ended the definition in its own way
			if inMargin {
				return false
			}
		case "[:":
			quotations++
		case ";]":
			if quotations--; quotations < 0 {
				return brace
			}
		case "{", "{:", "<:", "locals|":
			if s.tokens = s.tokens[:0]; s.scanLocals(notations[string(word)]) != nil {
				return brace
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
