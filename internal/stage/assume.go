package stage

import (
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"forthc/internal/diag"
	"forthc/internal/eval"
	"forthc/internal/interp"
	"forthc/internal/source"
	"forthc/ir"
)

// The build may use what skipped code could change only by a detour, if the executable checks it.
// A check that can hand over must stand at a checkpoint, after the last word that could upset it.
// It stands at the one before the use, so one attempt finds where checks are needed, and the next makes them.

const (
	maxGuards      = 1000
	maxGuardRounds = 4 // attempts that may find a place for one
)

// assumptions is what one attempt knows of its checks.
type assumptions struct {
	guard  *guard // the one that can take what is assumed now, or nil
	upset  bool   // since the last checkpoint, a word has been skipped that could upset a check
	wanted []int  // the checkpoints of the words that were skipped for want of an assumption

	refusedSetting bool // the last trial that met something assumed would rather be unfolded

	latest *lastResort // before the latest assumption that no error came before

	changesFiles bool     // skipped code may have changed any file
	writtenFiles []string // it may have written those that have these names
}

// beginChecks makes the guard of a new checkpoint, if the plan has one.
func (s *stager) beginChecks() {
	if s.guard, s.upset = nil, false; s.plan.guards[s.checkpoints] || s.uses.unchecked != nil && !s.opts.NoInterpreter {
		s.guard = s.residual.newResumingGuard()
	}
	s.checkUses()
}

// upsetChecks notes that the word which has just been skipped may have changed what later words assume.
func (s *stager) upsetChecks() { s.guard, s.upset = nil, true }

// canHandOver reports whether a guard at the last checkpoint could check what is assumed now.
func (s *stager) canHandOver() bool {
	return !s.upset && s.uses.unchecked == nil && !s.in.HasForwards() && s.plan.guardRounds < maxGuardRounds && len(s.plan.guards) < maxGuards
}

// check returns the guard for an assumption about something, or nil if there is no place for one.
// If final is set, a guard that ends the program will do.
func (s *stager) check(what string, final bool) *guard {
	switch {
	case s.guard != nil && (s.guard.snapshot != nil || final || s.opts.NoInterpreter || s.guard.word == nil):
	case s.opts.NoInterpreter || final:
		s.guard = s.residual.newGuard()
	case s.canHandOver():
		s.guard = &guard{expected: s.in.Space.NewImage()}
		s.plan.guards[s.checkpoints], s.plan.interpreter, s.again = true, true, true
	default:
		return nil
	}
	name, pos := s.in.Current()
	text := fmt.Sprintf("`%s` assumes that %s is as the build last saw it", name, what)
	if !s.guard.isNeeded() {
		s.guard.first = diag.Errorf(pos, "%s", text)
		if !final && !s.in.Reporter.Failed() {
			s.latest = s.lastResortHere(s.explainLastResort(needsInput(what + ", which may be set at run time")))
		}
	}
	s.report.add(pos, text)
	return s.guard
}

// assumeMemory is asked before the evaluator reads memory that is only assumed.
func (s *stager) assumeMemory(r ir.Range) bool {
	what, inLine, objects := "some memory", s.in.Reader.Line().Covers(r), s.in.Space.ObjectsIn(r)
	if s.refusedSetting = s.isSetting(objects); !s.trial.assuming && (!s.m.Shaped || s.refusedSetting) {
		return false
	}
	if inLine {
		what = "the text that it is in"
	} else if len(objects) > 0 {
		what = describe(objects[0])
	}
	g := s.check(what, inLine && s.upset)
	if g == nil {
		return false
	}
	s.expect(g, r)
	return true
}

// isSetting reports whether the current trial reads a variable of the program, which input is likely to have changed,
// and could do without it if it were unfolded.
func (s *stager) isSetting(objects []*ir.Object) bool {
	return s.uses.count() > 0 && len(objects) > 0 && s.in.Space.RegionAt(objects[0].Addr) != nil &&
		(objects[0].Kind == ir.VariableObject || objects[0].Kind == ir.ValueObject) &&
		s.trial.word != nil && !s.trial.step && !s.trial.Shapes && s.canUnfold(s.trial) && !s.plan.trusting[strings.ToLower(s.trial.Name)]
}

// expect has g check that r holds what the build last saw there.
func (s *stager) expect(g *guard, r ir.Range) {
	for addr, data := range s.m.Memory.BytesIn(r) {
		g.expected.Write(addr, data)
	}
	g.memory = append(g.memory, r)
	s.writes.Stored(r)
	s.residual.noteAssumed(r)
}

func describe(o *ir.Object) string {
	switch {
	case o.Addr >= ir.ArenaBase:
		return "the heap"
	case o.Kind == ir.TextObject:
		return "a string"
	case o.Name == "":
		return "data space"
	}
	return "`" + o.Name + "`"
}

// Including stops the load or adds a check, if skipped code may have written the file.
func (s *stager) Including(paths []string, f *source.File) {
	const what = "a file that the program may write"
	doubtful := s.changesFiles
	for _, written := range s.writtenFiles {
		if slices.Contains(paths, filepath.Clean(written)) {
			s.m.Need(eval.Input, what)
		}
		doubtful = doubtful || mayBeOneFile(written, paths[len(paths)-1])
	}
	switch {
	case f == nil && (doubtful || s.writtenFiles != nil):
		s.m.Need(eval.Input, what)
	case !doubtful || f.Library:
		return
	}
	g := s.check("the file "+f.Name, false)
	if g == nil {
		s.m.Need(eval.Input, what)
		return
	}
	for _, path := range paths {
		g.files = append(g.files, expectedFile{path, f.Text})
	}
}

func mayBeOneFile(a, b string) bool {
	first, errFirst := os.Stat(a)
	second, errSecond := os.Stat(b)
	return filepath.Base(a) == filepath.Base(b) || errFirst == nil && errSecond == nil && os.SameFile(first, second)
}

// noteOpening reports whether a opens a file whose name is known. It notes the name if the file may be written.
func (s *stager) noteOpening(a task) bool {
	creates, items := a.Code[0].Calls(ir.LibCreateFile), s.m.Data.Known()
	if !creates && !a.Code[0].Calls(ir.LibOpenFile) || len(items) < 3 {
		return false
	}
	items = items[len(items)-3:]
	if readOnly := s.in.Dict.Constant(ir.LibReadOnly); !creates && items[2].Bits&^1 == readOnly { // with BIN or without
		return true
	}
	var name []byte
	defer func(assume func(ir.Range) bool) { s.m.Memory.Assume = assume }(s.m.Memory.Assume)
	s.m.Memory.Assume = nil
	if s.m.Try(func() { name = s.m.Bytes(items[0].Bits, min(items[1].Bits, interp.MaxNameLength)) }) != nil {
		return false
	}
	s.writtenFiles = append(s.writtenFiles, string(name))
	return true
}

// MayReach reports whether skipped code may have the address of o.
func (s *stager) MayReach(o *ir.Object) bool { return s.writes.HasEscaped(o) }
