package gas

import (
	"encoding/binary"
	"fmt"
	"slices"
	"strconv"

	"forthc/emit/arm64/isa"
	"forthc/emit/arm64/mir"
	"forthc/ir"
)

// traceTable builds the rows, places and strings that a backtrace is printed
// from; backtrace.s in the runtime has the format. Only an instruction that
// can fault or that calls needs a row, and only where the place changes.
type traceTable struct {
	data    []byte
	strings map[string]uint64
	places  map[place]uint64
	sites   map[*ir.Site]uint64
}

// place is one line of a backtrace.
type place struct{ caller, name, file, line uint64 }

// noRows is where the data has an empty list of rows.
const noRows = 1

// newTraceTable returns a table that goes on from that of a library part, which may be nil.
func newTraceTable(lib *Library) *traceTable {
	t := &traceTable{data: []byte{0, 0}, strings: map[string]uint64{}, places: map[place]uint64{}, sites: map[*ir.Site]uint64{}}
	if lib != nil {
		t.data = slices.Clone(lib.Trace)
	}
	return t
}

// index adds the rows of some routines that lie together up to a label, and returns their part of rt.routines.
func (t *traceTable) index(routines []*mir.Routine, end string) (text []byte) {
	for _, r := range routines {
		rows := t.rows(r)
		text = fmt.Appendf(text, "\t.word\t%s, %d\n", r.Symbol, len(t.data))
		t.data = append(t.data, rows...)
	}
	return fmt.Appendf(text, "\t.word\t%s, %d\n", end, noRows)
}

// writeTraceTables writes what the runtime prints backtraces from. The code of lib lies before the routines, or after them.
func writeTraceTables(out output, routines []*mir.Routine, lib *Library, libraryFirst bool) {
	t := newTraceTable(lib)
	index := t.index(routines, codeEnd)
	if lib != nil && libraryFirst {
		index = slices.Concat(lib.Index, index)
	} else if lib != nil {
		index = append(index, lib.Index...)
	}
	out.print("\n// The tables for backtraces\n\t.p2align 2\nrt.routines:\n", string(index), "\t.word\t-1, 0\nrt.trace:\n")
	for chunk := range slices.Chunk(t.data, 32) {
		text := append(out.AvailableBuffer(), "\t.byte\t"...)
		for _, c := range chunk {
			text = append(strconv.AppendUint(text, uint64(c), 10), ',')
		}
		text[len(text)-1] = '\n'
		_, _ = out.Write(text)
	}
}

func (t *traceTable) rows(r *mir.Routine) []byte {
	var rows []byte
	var offset, lastOffset, lastPlace, lastSaved uint64
	add := func(where, saved uint64) {
		if where != lastPlace || saved != lastSaved {
			rows = binary.AppendUvarint(binary.AppendUvarint(rows, (offset-lastOffset)<<1|saved), where)
			lastOffset, lastPlace, lastSaved = offset, where, saved
		}
	}
	whole := &ir.Site{Pos: r.Source.Word.Pos, Word: r.Source.Word}
	if r.IsCode() {
		offset++
		add(t.placeOf(whole), 0)
	}
	for i := range r.Lines {
		in := &r.Lines[i]
		if in.Op == isa.Label {
			continue
		}
		offset++
		if !in.CanTrap() {
			continue
		}
		site := in.Site
		switch {
		case r.Adapter:
			site = nil
		case site == nil:
			site = whole
		}
		add(t.placeOf(site), ir.Flag(in.LinkSaved)&1)
	}
	return append(rows, 0)
}

func (t *traceTable) placeOf(site *ir.Site) uint64 {
	var chain []*ir.Site
	for ; site != nil; site = site.Caller {
		if _, known := t.sites[site]; known {
			break
		}
		chain = append(chain, site)
	}
	offset := t.sites[site]
	for _, s := range slices.Backward(chain) {
		if isTraced(s) {
			offset = t.addPlace(offset, s)
		}
		t.sites[s] = offset
	}
	return offset
}

// isTraced leaves out the library's private words, those inlined in it, and
// THROW, which would head every backtrace.
func isTraced(s *ir.Site) bool {
	w := s.Word
	if w == nil || !w.Library {
		return w != nil && (isOwnPos(s.Pos) || !w.Startup)
	}
	private := w.Internal || w.Startup || w.Name == "" || w.Name[0] == '(' || w.Is(ir.LibThrow)
	return !private && (s.Caller == nil || !s.Caller.Word.Library)
}

func (t *traceTable) addPlace(caller uint64, s *ir.Site) uint64 {
	p := place{caller: caller, name: t.addString(WordName(s.Word))}
	pos := s.Pos
	if !isOwnPos(pos) {
		pos = s.Word.Pos
	}
	if isOwnPos(pos) {
		p.file, p.line = t.addString(" at "+pos.File.Name+":"), uint64(pos.Line())
	}
	if _, known := t.places[p]; !known {
		t.places[p] = uint64(len(t.data))
		for _, n := range []uint64{p.caller, p.name, p.file, p.line} {
			t.data = binary.AppendUvarint(t.data, n)
		}
	}
	return t.places[p]
}

func (t *traceTable) addString(text string) uint64 {
	if _, known := t.strings[text]; !known {
		t.strings[text] = uint64(len(t.data))
		t.data = append(binary.AppendUvarint(t.data, uint64(len(text))), text...)
	}
	return t.strings[text]
}
