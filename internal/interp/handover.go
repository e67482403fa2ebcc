package interp

import (
	"bytes"

	"forthc/internal/eval"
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

// Rest returns where each unfinished file goes on, from the last checkpoint, innermost first.
func (in *Interp) Rest() (rest []source.Pos) {
	for p := in.checkpoint; p != nil; p = p.then {
		rest = append(rest, source.Pos{File: p.file, Offset: p.offset})
	}
	return rest
}

// AtEnd reports whether only comments, and then the end of the source or BYE,
// follow the name at the last checkpoint.
func (in *Interp) AtEnd() bool {
	for i, pos := range in.Rest() {
		text, at := pos.File.Text, pos.Offset
		if i == 0 {
			_, at, _ = parser.Name(text, at)
		}
		for {
			start, end, _ := parser.Name(text, at)
			if start == end {
				break
			}
			name := string(in.fold(text[start:end]))
			if in.forth.names[name] != nil {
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

// quit ends the program. At the end of the source it asks for the run-time interpreter, whose QUIT reads on from standard input.
func (in *Interp) quit() {
	if in.InPlainFile() && !in.InDefinition() && in.AtEnd() {
		in.Machine.Shaped = true
		in.needInput()
	}
	in.Machine.Raise(&eval.Stop{Reason: eval.Halted})
}
