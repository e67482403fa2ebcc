package stage

import (
	"fmt"

	"forthc/internal/diag"
	"forthc/internal/interp"
	"forthc/internal/space"
	"forthc/ir"
)

// guard is a word of start-up code that checks what the build has assumed. If something is otherwise,
// it hands the source over to the run-time interpreter, or else ends the program with a message.
type guard struct {
	word *ir.Word // nil if this attempt has only found that a guard is needed

	memory   []ir.Range
	expected *space.Image
	files    []expectedFile
	upset    bool // it follows a use of the run-time interpreter, which notes what it has upset

	first *diag.Message // says what was assumed first, and where

	// These are of one that hands over.
	snapshot *interp.Snapshot
	prepare  []ir.Instr
	region   *space.Area
	fresh    uint64 // what the image holds from here on was laid after the guard; 0 if that may be scratch space
}

// expectedFile is a path at which there must be no file with other contents.
type expectedFile struct {
	path string
	text []byte
}

// newGuard adds a guard that ends the program.
func (r *residual) newGuard() *guard {
	r.flushOutput()
	g := &guard{word: r.callLater(), expected: r.in.Space.NewImage()}
	r.guards = append(r.guards, g)
	return g
}

// newResumingGuard adds a guard that hands over. The interpreter must be at a checkpoint.
func (r *residual) newResumingGuard() *guard {
	snapshot := r.in.Snapshot()
	snapshot.Aside = r.in.Dict.CurrentUnchecked
	r.settle()
	r.flush()
	g := r.newGuard()
	r.noteDeferral()
	g.snapshot, g.prepare = snapshot, r.handOverCode()
	r.snapshots = append(r.snapshots, needed{snapshot, g.isNeeded})
	if g.region = r.in.Alloc.Region(); !g.region.Scratched && r.knowsHere() {
		g.fresh = g.region.Touched
	}
	return g
}

func (g *guard) isNeeded() bool { return g.first != nil }

// finishGuard gives g its code. x is nil unless some guard hands over.
func (r *residual) finishGuard(g *guard, x *interp.Exporter) {
	if !g.isNeeded() {
		giveCode(g.word, nil)
		return
	}
	code := []ir.Instr{number(0)}
	for _, assumed := range coalesce(g.memory) {
		for at, size := range byObject(r.in.Space, assumed) {
			code = append(append(code, r.differs(at, size, g.expected)...), ir.Instr{Op: ir.Or})
		}
	}
	for _, f := range g.files {
		code = append(append(code, r.text([]byte(f.path))...), r.text(f.text)...)
		code = append(code, r.call(ir.LibFileDiffers), ir.Instr{Op: ir.Or})
	}
	if g.upset {
		code = append(code, r.in.Dict.Builtin(ir.LibUpset).Body().Instr(), ir.Instr{Op: ir.Load64}, ir.Instr{Op: ir.Or})
	}
	code = append(code, ir.Instr{Op: ir.JumpZero})
	code = append(code, r.failure(g, x)...)
	g.word.Labels = 1
	giveCode(g.word, append(code, ir.Instr{Op: ir.Label}))
}

// differs returns code that gives a flag: whether some bytes are not those of an image.
func (r *residual) differs(at ir.Item, size uint64, expected *space.Image) []ir.Instr {
	if size == 8 {
		return []ir.Instr{at.Instr(), {Op: ir.Load64}, number(expected.Bits(at.Bits, 8)), {Op: ir.Ne}}
	}
	copied := r.in.Alloc.Hidden(size).At(0)
	r.in.Space.Image.Copy(copied.Bits, expected, ir.Range{Addr: at.Bits, Size: size})
	return []ir.Instr{at.Instr(), copied.Instr(), number(size), {Op: ir.Mismatch}, number(size), {Op: ir.Ne}}
}

// failure returns the code that g runs if its check fails. It does not return.
func (r *residual) failure(g *guard, x *interp.Exporter) []ir.Instr {
	if g.snapshot == nil {
		return r.checkFailed(g.first)
	}
	code := g.prepare
	if g.fresh != 0 {
		code = append(code, r.erase(ir.Range{Addr: g.fresh, Size: r.laidEnd(g.region) - g.fresh})...)
	}
	code = append(append(code, x.Resume(g.snapshot)...), number(0), r.call(ir.LibExitProcess))
	return []ir.Instr{r.interpreting(g.word.Pos, code)}
}

// checkFailed returns code that ends the program, for want of what was assumed.
func (r *residual) checkFailed(assumed *diag.Message) []ir.Instr {
	return r.failWith("the program has changed what its build took for granted", assumed)
}

// failWith returns code that ends the program with an error, and a message of the build.
func (r *residual) failWith(text string, m *diag.Message) []ir.Instr {
	text = fmt.Sprintf("error: %s\n  %s:%d: %s\n", text, m.Pos.File.Name, m.Pos.Line(), m.Text)
	return append(r.text([]byte(text)), r.call(ir.LibCheckFailed))
}
