package parser

import (
	"bytes"

	"forthc/ir"
)

// Name finds the first name in line at or after in. At the end of the line,
// start equals end. Parsing goes on at next, which is past one delimiter.
//
// All control characters are blanks. So are non-breaking spaces before a name,
// which is how text pasted from a web page is indented.
func Name(line []byte, in int) (start, end, next int) {
	start = min(max(in, 0), len(line))
	for start < len(line) {
		if c := line[start]; c <= ' ' {
			start++
		} else if c < 0x80 {
			break
		} else if size := hardSpace(line[start:]); size > 0 && !followsChar(line, start) {
			start += size
		} else {
			break
		}
	}
	end = start
	for end < len(line) && line[end] > ' ' {
		end++
	}
	return start, end, min(end+1, len(line))
}

// hardSpace returns the size of the non-breaking space that text starts with,
// in UTF-8 or in Latin-1, or else 0.
func hardSpace(text []byte) int {
	switch {
	case text[0] == 0xa0:
		return 1
	case len(text) > 1 && text[0] == 0xc2 && text[1] == 0xa0:
		return 2
	}
	return 0
}

// followsChar reports whether line[at] is the operand of CHAR or [CHAR], the
// one place where a program means a non-breaking space as a name.
func followsChar(line []byte, at int) bool {
	for _, word := range [...]string{ir.LibChar.String() + " ", ir.LibBracketChar.String() + " "} {
		start := at - len(word)
		if start >= 0 && bytes.EqualFold(line[start:at], []byte(word)) && (start == 0 || line[start-1] <= ' ') {
			return true
		}
	}
	return false
}

// name takes the next name, on this line or a later one. It is empty at the
// end of the text. The scanner stops on the name's delimiter.
func (s *scanner) name() (name []byte, start int) {
	start, s.at, _ = Name(s.text, s.at)
	return s.text[start:s.at], start
}

// skipPast moves beyond the next c, and reports whether there was one.
func (s *scanner) skipPast(c byte) bool {
	i := bytes.IndexByte(s.text[s.at:], c)
	if i < 0 {
		s.at = len(s.text)
		return false
	}
	s.at += i + 1
	return true
}

// skipComment moves beyond the comment that name opens, if it opens one.
func (s *scanner) skipComment(name []byte) bool {
	switch {
	case string(name) == `\` || bytes.EqualFold(name, []byte(ir.LibBackslashG.String())):
		s.skipPast('\n')
	case string(name) == "(":
		s.skipPast(')')
	default:
		return false
	}
	return true
}

// lineEnd returns the offset of the end of the line that at is in.
func (s *scanner) lineEnd(at int) int {
	if i := bytes.IndexByte(s.text[at:], '\n'); i >= 0 {
		return at + i
	}
	return len(s.text)
}

// isDashes reports whether name is "--", or what typesetting makes of it.
func isDashes(name []byte) bool {
	switch string(name) {
	case "--", "–", "––", "—", "——", "−", "−−", "‐‐", "‑‑", "\x96", "\x96\x96", "\x97":
		return true
	}
	return false
}

// isBar reports whether name is "|" or a broken bar, in UTF-8 or in Latin-1.
func isBar(name []byte) bool {
	return string(name) == "|" || string(name) == "¦" || string(name) == "\xa6"
}

// AppendFolded appends name to buffer with its ASCII letters in lower case, which is how names are compared.
func AppendFolded(buffer, name []byte) []byte {
	for _, c := range name {
		if 'A' <= c && c <= 'Z' {
			c += 'a' - 'A'
		}
		buffer = append(buffer, c)
	}
	return buffer
}
