package partition

import (
	"slices"

	"forthc/internal/source"
	"forthc/ir"
)

// piece is an instruction of the start-up code, once that has been cut at the uses of the interpreter that return.
type piece struct {
	instr ir.Instr
	word  *ir.Word // the stretch between such uses that it calls, or nil
}

// isHandOver reports whether w is a use of the interpreter that never returns.
func isHandOver(w *ir.Word) bool { return w.Interprets && endsProcess(w) }

func endsProcess(w *ir.Word) bool {
	last := len(w.Code) - 2
	if last < 0 || slices.ContainsFunc(w.Code[:last], isExit) {
		return false
	}
	in := w.Code[last]
	return in.Calls(ir.LibExitProcess) || in.Op == ir.Call && in.Callee.Startup && endsProcess(in.Callee)
}

func isExit(in ir.Instr) bool { return in.Op == ir.Exit }

// flattener copies into one sequence the words of start-up code that lead to a use that returns.
type flattener struct {
	code   []ir.Instr
	labels int64
	uses   map[*ir.Word]bool
}

// hasUse reports whether in may come back from a use of the interpreter.
func (f *flattener) hasUse(in ir.Instr) bool {
	if in.Op != ir.Call || !in.Callee.Startup {
		return false
	}
	w := in.Callee
	if w.Interprets {
		return !isHandOver(w)
	}
	if _, known := f.uses[w]; !known {
		f.uses[w] = slices.ContainsFunc(w.Code, f.hasUse)
	}
	return f.uses[w]
}

// add appends a call, or the code of its callee if that shows a use.
func (f *flattener) add(call ir.Instr) {
	w := call.Callee
	if !f.hasUse(call) || w.Interprets || len(w.Locals) > 0 {
		f.code = append(f.code, call)
		return
	}
	first, body := f.labels, w.Code[:len(w.Code)-1]
	end := first + int64(w.Labels)
	f.labels = end + 1
	for _, in := range body {
		if in.Op.HasLabel() {
			in.Arg += first
		} else if isExit(in) {
			in.Op, in.Arg = ir.Jump, end
		}
		f.add(in)
	}
	if slices.ContainsFunc(body, isExit) {
		f.code = append(f.code, ir.Instr{Op: ir.Label, Arg: end, Pos: call.Pos})
	}
}

// span is the first and the last place at which a label is named.
type span struct{ first, last int }

// cut divides the start-up code into stretches, and what lies between them. No piece runs after a later one.
func cut(entry *ir.Word, words *wordMaker) (pieces []piece) {
	f := &flattener{uses: map[*ir.Word]bool{}}
	f.add(ir.Instr{Op: ir.Call, Callee: entry})
	spans := map[int64]span{}
	placed := map[int64]bool{}
	for i, in := range f.code {
		if !in.Op.HasLabel() {
			continue
		}
		if placed[in.Arg] { // a loop
			return nil
		}
		s, known := spans[in.Arg]
		if !known {
			s.first = i
		}
		spans[in.Arg], placed[in.Arg] = span{s.first, i}, in.Op == ir.Label
	}
	for i := 0; i < len(f.code); {
		end := f.stretchEnd(i, spans)
		if end == i {
			pieces, i = append(pieces, piece{instr: f.code[i]}), i+1
			continue
		}
		w := words.startup(f.code[i:end])
		pieces, i = append(pieces, piece{ir.Instr{Op: ir.Call, Callee: w}, w}), end
	}
	return pieces
}

// stretchEnd returns the end of the longest code from start on that has no use, and that no jump enters or leaves.
func (f *flattener) stretchEnd(start int, spans map[int64]span) (end int) {
	end = start
	for i, open := start, start; i < len(f.code) && !f.hasUse(f.code[i]); i++ {
		if in := f.code[i]; in.Op.HasLabel() {
			if spans[in.Arg].first < start {
				break
			}
			open = max(open, spans[in.Arg].last)
		}
		if i >= open {
			end = i + 1
		}
	}
	return end
}

// wordMaker makes the words that join the parts.
type wordMaker struct {
	lastID int
	made   []*ir.Word
}

func (m *wordMaker) like(w *ir.Word) *ir.Word {
	m.lastID++
	m.made = append(m.made, &ir.Word{ID: m.lastID, Name: w.Name, Pos: w.Pos, Startup: true, NoInline: true})
	return m.made[len(m.made)-1]
}

// startup returns a word of start-up code, whose labels it numbers afresh.
func (m *wordMaker) startup(code []ir.Instr) *ir.Word {
	var pos source.Pos
	if i := slices.IndexFunc(code, func(in ir.Instr) bool { return in.Pos.IsValid() }); i >= 0 {
		pos = code[i].Pos
	} else if code[0].Callee != nil {
		pos = code[0].Callee.Pos
	}
	w := m.like(&ir.Word{Name: ir.StartupName, Pos: pos})
	labels := map[int64]int64{}
	for _, in := range code {
		if in.Op.HasLabel() {
			if _, known := labels[in.Arg]; !known {
				labels[in.Arg] = int64(len(labels))
			}
			in.Arg = labels[in.Arg]
		}
		w.Code = append(w.Code, in)
	}
	w.Code, w.Labels = append(w.Code, ir.Instr{Op: ir.Exit, Pos: code[len(code)-1].Pos}), len(labels)
	return w
}

// importOf returns a word that stands for one in another part.
func (m *wordMaker) importOf(w *ir.Word, noReturn bool) *ir.Word {
	stub := m.like(w)
	stub.Import = &ir.Import{Word: w, Effect: ir.Effect{Varies: true, NoReturn: noReturn}}
	return stub
}
