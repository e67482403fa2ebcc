package interp

import (
	"bytes"

	"forthc/internal/space"
	"forthc/ir"
)

// When the flag of an [IF] is unknown, the stager has both of its arms read, one after the other.

// Arm is the text after an [IF] or an [ELSE], up to the word that closes it.
type Arm struct {
	from, to place // to is after the closer
	closer   int   // its offset
	by       ir.Builtin
}

// place is where the current input is.
type place struct{ start, toIn int }

func (p place) offset() int { return p.start + p.toIn }

func (r *Reader) place() place { return place{r.input.start, r.toIn()} }

// Offset returns a number that changes when the current input is read.
func (r *Reader) Offset() int { return r.place().offset() }

func (r *Reader) seek(p place) {
	if p.start != r.input.start {
		r.startLine(p.start)
	}
	r.setCursor(p.toIn)
}

// FindArms returns the one or two arms of the [IF] that has just been read, or none if they are not that plain.
// It finds their ends as a false flag would, and leaves the input where it is.
func (in *Interp) FindArms() (arms []Arm) {
	r, src := in.Reader, in.Reader.input
	start := r.place()
	defer func() { r.seek(start) }()
	for len(arms) < 2 && !src.edited {
		arm := Arm{from: r.place()}
		in.Machine.Call(in.Dict.Builtin(ir.LibBracketElse).word)
		arm.to = r.place()
		read := bytes.TrimRightFunc(src.line[:arm.to.toIn], isBlank)
		at := bytes.LastIndexFunc(read, isBlank) + 1
		for _, by := range [...]ir.Builtin{ir.LibBracketElse, ir.LibBracketThen, ir.LibBracketEndif} {
			if fold(string(read[at:])) == by.String() && src.start+at >= arm.from.offset() {
				arm.by, arm.closer = by, src.start+at
			}
		}
		if arms = append(arms, arm); arm.by == ir.LibBracketThen || arm.by == ir.LibBracketEndif {
			return arms
		} else if arm.by != ir.LibBracketElse {
			break
		}
	}
	return nil
}

func isBlank(c rune) bool { return c <= ' ' }

// ReadArm interprets an arm for as long as fits holds. It reports whether that has led to its closer.
func (in *Interp) ReadArm(arm Arm, fits func() bool) bool {
	r := in.Reader
	for r.seek(arm.from); arm.from.offset() <= r.Offset() && r.Offset() <= arm.closer && fits(); {
		r.cursor()
		if name, _ := r.peekName(); len(name) > 0 && r.Offset()+bytes.Index(r.input.line[r.toIn():], name) == arm.closer {
			in.offerCheckpoint()
			return !r.input.edited && in.Dict.find(name) == in.Dict.Builtin(arm.by)
		}
		if !in.interpretNext() && (r.input.edited || !r.refill()) {
			break
		}
	}
	return false
}

// SkipArm goes on after an arm's closer.
func (r *Reader) SkipArm(arm Arm) { r.seek(arm.to) }

// Shape is what shaping has made so far, in brief: two are equal if nothing but text has been read between them.
type Shape struct {
	headers, entries, compiled, included, folders, objects int

	newest, action *Entry
	flags          uint64
	def            *definition
	nextname       *string
	region         *space.Area
	round          ir.Item
	context        [3 + maxOrder]uint64
}

// Shape returns the Shape now.
func (in *Interp) Shape() Shape {
	d, r, sys := in.Dict, in.Reader, in.System
	s := Shape{
		headers: d.headers, entries: len(d.entries), compiled: in.compiler.compiled, included: len(r.includes.log), folders: len(r.IncludePath),
		objects: len(in.Alloc.dp.Objects), newest: d.latestXT, def: in.compiler.def, nextname: r.nextname, region: in.Alloc.dp,
	}
	if e := d.latestXT; e != nil {
		s.action, s.flags = e.action, e.flags()&^flagReferred
	}
	s.round, _ = in.Machine.Memory.Peek(d.Builtin(ir.LibRound).Body().Bits)
	cells := s.context[:0]
	for _, variable := range sys.Context() {
		for addr := variable.Addr; addr < variable.End(); addr += 8 {
			cells = append(cells, sys.Get(addr))
		}
	}
	return s
}
