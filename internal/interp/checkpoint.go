package interp

import (
	"bytes"

	"forthc/internal/source"
	"forthc/ir"
	"forthc/parser"
)

// point is a place in the source, with all that is to be read after it.
type point struct {
	file   *source.File
	offset int
	then   *point
}

// setCheckpoint notes that the run-time interpreter could take over at the current name, if the input allows that.
func (r *Reader) setCheckpoint() (ok bool) {
	if !r.input.plain || r.nextname != nil {
		return false
	}
	r.checkpoint = &point{file: r.cur.pos.File, offset: r.cur.pos.Offset, then: r.input.then}
	return true
}

// Rest returns where each unfinished file goes on, from the last checkpoint, innermost first.
func (r *Reader) Rest() (rest []source.Pos) {
	for p := r.checkpoint; p != nil; p = p.then {
		rest = append(rest, source.Pos{File: p.file, Offset: p.offset})
	}
	return rest
}

// atEnd is AtEnd, given the names that the program has defined for itself.
func (r *Reader) atEnd(own *wordlist) bool {
	for i, pos := range r.Rest() {
		text, at := pos.File.Text, pos.Offset
		if i == 0 {
			_, at, _ = parser.Name(text, at)
		}
		for {
			start, end, _ := parser.Name(text, at)
			if start == end {
				break
			}
			name := fold(string(text[start:end]))
			if own.names[name] != nil {
				return false
			}
			switch at = end; name {
			case ir.LibBye.String():
				return true
			case `\`:
				at = skipPast(text, at, '\n')
			case "(":
				at = skipPast(text, at, ')')
			case ir.LibBracketThen.String(), ir.LibBracketEndif.String():
			default:
				return false
			}
		}
	}
	return true
}

func skipPast(text []byte, at int, c byte) int {
	if n := bytes.IndexByte(text[at:], c); n >= 0 {
		return at + n + 1
	}
	return len(text)
}
