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

	line ir.Item // the copy of its line in the program's memory, if there is one
}

func (r *Reader) pointAt(offset int) *point {
	return &point{file: r.input.file, offset: offset, then: r.input.then, line: r.input.addr}
}

// setCheckpoint notes that the run-time interpreter could take over at the next name, if the input allows that.
func (r *Reader) setCheckpoint() (ok bool) {
	if !r.input.plain {
		return false
	}
	r.checkpoint = r.pointAt(r.input.start + r.toIn())
	return true
}

// Rest returns where each unfinished file goes on, from the last checkpoint, innermost first.
func (r *Reader) Rest() (rest []source.Pos) {
	for p := r.checkpoint; p != nil; p = p.then {
		rest = append(rest, source.Pos{File: p.file, Offset: p.offset})
	}
	return rest
}

// Snapshot is what the run-time interpreter needs to take over at a checkpoint.
type Snapshot struct {
	// Aside says that the executable may pass it by, and that its names may then belong in other word lists.
	Aside bool

	unchecked        bool // as Dictionary.CurrentUnchecked
	rest             *point
	place            source.Pos
	entries          []*Entry
	included         []inclusion
	latest, latestXT ir.Item
}

// Snapshot returns the dictionary as it is now, with the source from the last checkpoint on.
// It gives the newest definition its token, so that later changes to that are stores like any other.
func (in *Interp) Snapshot() *Snapshot {
	d, p := in.Dict, in.Reader.checkpoint
	s := &Snapshot{false, d.CurrentUnchecked, p, in.cur.pos, d.entries, in.Reader.includes.log, d.nt(d.latest), d.nt(d.latestXT)}
	if in.Reader.input != nil {
		s.place = in.Reader.posAt(0)
	} else if p != nil {
		s.place = source.Pos{File: p.file, Offset: p.offset}
	}
	return s
}

// MoveHere has the source of s go on after the current name, which must be in a file.
func (r *Reader) MoveHere(s *Snapshot) { s.rest = r.pointAt(r.input.start + r.toIn()) }

// HasForwards reports whether some word that FORWARD has declared is still to be defined.
func (in *Interp) HasForwards() bool { return in.Dict.forwards > 0 }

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
