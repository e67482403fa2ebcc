package stage

import (
	"maps"
	"math"
	"slices"
	"strings"

	"forthc/internal/diag"
	"forthc/internal/eval"
	"forthc/internal/source"
)

// plan is what earlier attempts to load the source have learnt. It counts in checkpoints.
type plan struct {
	rehearseUntil int // up to here, deferred words are run to their end
	rehearsals    int
	exhausted     int  // from here on they are not, since a word here that may shape has passed the step limit
	interpreter   bool // the library includes the run-time interpreter

	assume       map[int]bool // at these, deferred words are rehearsed with what is assumed
	assumeAll    bool
	assumeFor    int // the checkpoint that last asked for more of them
	assumeStep   int // and how many it got
	assumeRounds int

	guards      map[int]bool // at these, the executable checks what is assumed
	guardRounds int

	unfolded   map[string]bool      // the names that are unfolded without a trial, in lower case
	folded     map[string]int       // from these checkpoints on, they are not unfolded at all
	foldedAll  int                  // and from this one on, no name is
	trusting   map[string]bool      // these need what they read of the program's variables, even if input may have set those
	unbranched map[place]bool       // these [IF]s do not become branches
	uses       map[place]*eval.Stop // these names are uses of the run-time interpreter, for these reasons
	patient    bool                 // words that may shape have the steps of a whole word between them
	detours    int                  // how many attempts have added to these

	stopAt     int // the compiler leaves this name to the executable; 0 for none
	lastResort bool
	cause      *diag.Message
}

// place is a position that holds from one attempt to the next.
type place struct {
	file   string
	offset int
}

func placeOf(pos source.Pos) place { return place{pos.File.Name, pos.Offset} }

// blockage is what could be done about a stop that is on its way up through the names that are running.
type blockage struct {
	stop *eval.Stop

	named     bool         // it has passed one
	unfold    string       // the innermost name, if it could be unfolded
	unfolding string       // or if it was being unfolded
	use       *place       // the name at the last checkpoint, if it has parsed nothing
	branches  []source.Pos // the [IF]s that it is in
}

// How often the rehearsal is lengthened, and how often it may assume more, before either covers everything.
const (
	maxRehearsals   = 3
	maxAssumeRounds = 16
)

// After so many names have had to be unfolded, so are all of the program's own that may shape. After so many detours, the last resort is next.
const (
	maxUnfolded = 3
	maxDetours  = 40

	checkpointsPerDetour = 5000
)

func newPlan() plan {
	return plan{
		assume: map[int]bool{}, guards: map[int]bool{},
		unfolded: map[string]bool{}, folded: map[string]int{}, unbranched: map[place]bool{}, uses: map[place]*eval.Stop{},
		foldedAll: math.MaxInt, exhausted: math.MaxInt, trusting: map[string]bool{},
	}
}

// patience returns how many steps the words that may shape get between them. Where the executable
// cannot take over, a failed check would end it, so they get all that they need.
func (p *plan) patience(opts Options) int64 {
	switch {
	case opts.NoInterpreter:
		return math.MaxInt64
	case p.patient:
		return opts.MaxSteps
	}
	return spareSteps
}

// noteBlocked is told of each name that a stop passes, innermost first.
func (s *stager) noteBlocked(t task, stop *eval.Stop, asUse bool) {
	b := s.blockage(stop)
	if !b.named && !t.Keeps {
		if b.named = true; b.unfolding == "" && s.canUnfold(t) {
			b.unfold = strings.ToLower(t.Name)
		}
	}
	if at := placeOf(t.Pos); asUse && s.plan.uses[at] == nil && !t.Shapes {
		b.use = &at
	}
}

// blockage returns what is known so far of a stop.
func (s *stager) blockage(stop *eval.Stop) *blockage {
	if s.blocked.stop != stop {
		s.blocked = blockage{stop: stop, branches: s.branches}
	}
	return &s.blocked
}

// replan finds a way round what stopped a shaping word, or reports that there is none. The first that fits counts.
func (s *stager) replan(stop *eval.Stop) (again bool) {
	p, b := &s.plan, s.blockage(stop)
	canUse := b.use != nil && (!s.in.AtEnd() || b.branches != nil) && p.detours < maxDetours
	switch {
	case stop == errReplanned:
		return s.detour()
	case stop.Why == eval.Doomed:
		s.in.Reporter.Report(s.doom)
		return false
	case stop.Why == eval.Stale && p.canRehearse(s.checkpoints):
		p.rehearse(s.checkpoints)
		return true
	case b.unfold != "" && !p.unfolded[b.unfold] && p.detours < maxDetours:
		p.unfolded[b.unfold] = true
		return s.detour()
	case stop.Why == eval.Assumable && s.assumeMore():
		p.trusting[b.unfolding] = true
		return true
	case s.decidable != nil && !s.in.AtEnd(): // an arm that is never taken may be to blame
		p.unbranch(s.decidable...)
		return true
	case b.unfolding != "" || canUse:
		if p.interpreter = true; b.unfolding != "" {
			p.fold(b.unfolding, s.checkpoints)
		}
		if canUse {
			p.uses[*b.use] = stop
		}
		return s.detour()
	case b.branches != nil:
		p.unbranch(b.branches...)
		return true
	case !p.patient && p.canRehearse(s.checkpoints) && (s.uses.long || stop.Reason == eval.OutOfSteps && s.patience < 0) && !s.in.AtEnd():
		p.patient = true
		p.dropLongUses()
		return true
	case stop.Reason == eval.OutOfSteps && s.patience < 0 && p.canRehearse(s.checkpoints) && !s.in.AtEnd():
		p.rehearse(s.checkpoints)
		return true
	}
	p.lastResort = p.stopAt == s.checkpoints || !s.in.AtEnd()
	p.stopAt, p.interpreter, p.cause = s.checkpoints, true, s.explainLastResort(stop)
	if p.lastResort && s.opts.NoInterpreter {
		p.cause.Hint = "without --no-interpreter, " + p.cause.Hint
		s.in.Reporter.Report(p.cause)
		return false
	}
	return true
}

// detour counts an attempt that is spent on keeping the source compiled. A long one counts for more.
func (s *stager) detour() (again bool) {
	s.plan.detours += 1 + s.checkpoints/checkpointsPerDetour
	return true
}

// errReplanned ends an attempt whose plan has been changed already.
var errReplanned = &eval.Stop{Reason: eval.Unknown, Why: eval.Input, Trace: []diag.Related{}}

func (p *plan) rehearses(at int) bool { return at <= p.rehearseUntil && at < p.exhausted }

// canRehearse reports whether another plan could rehearse more of the words up to a checkpoint.
func (p *plan) canRehearse(until int) bool { return p.rehearseUntil < min(until, p.exhausted-1) }

// rehearse has the words up to a checkpoint run to their end.
func (p *plan) rehearse(until int) {
	if p.rehearseUntil, p.rehearsals = until, p.rehearsals+1; p.rehearsals > maxRehearsals {
		p.rehearseUntil = math.MaxInt
	}
	p.dropLongUses()
}

func (p *plan) dropLongUses() {
	maps.DeleteFunc(p.uses, func(_ place, stop *eval.Stop) bool { return stop.Reason == eval.OutOfSteps })
	clear(p.folded)
	p.recount()
}

// recount notes that the next attempt may read other arms of the source, and so count the checkpoints otherwise.
func (p *plan) recount() { p.stopAt, p.lastResort = 0, false }

// mustUnfold reports whether a word is unfolded without a trial, since it might shape before that stops.
func (s *stager) mustUnfold(t task) bool {
	switch {
	case len(s.plan.unfolded) == 0 || t.Keeps:
		return false
	case s.plan.unfolded[strings.ToLower(t.Name)]:
		return s.canUnfold(t)
	}
	return len(s.plan.unfolded) >= maxUnfolded && s.firstDetour != nil && !s.in.IsCompiling() &&
		t.callee() != nil && !callsLibrary(t) && s.canUnfold(t) && s.writes.MayShape(t.callee())
}

// fold keeps a name from being unfolded, from a checkpoint on. After too many detours, that goes for all.
func (p *plan) fold(name string, from int) {
	if p.folded[name] = from; p.detours > maxDetours {
		p.foldedAll = min(p.foldedAll, from)
	}
}

func (p *plan) unbranch(ifs ...source.Pos) {
	p.recount()
	for _, pos := range ifs {
		p.unbranched[placeOf(pos)] = true
	}
}

// assumeMore has the latest words that were skipped for want of an assumption rehearsed with it, and reports whether there are any.
// A check that fails costs speed, so it takes few at first, and twice as many each time that those do not help.
func (s *stager) assumeMore() bool {
	p := &s.plan
	if !s.hasMoreToAssume() {
		return false
	}
	wanted := s.wanted
	if p.assumeStep *= 2; p.assumeFor != s.checkpoints {
		p.assumeFor, p.assumeStep = s.checkpoints, 1
	}
	for _, at := range wanted[max(len(wanted)-p.assumeStep, 0):] {
		p.assume[at] = true
	}
	p.recount()
	p.assumeRounds++
	p.assumeAll = p.assumeRounds > maxAssumeRounds
	return true
}

func (s *stager) hasMoreToAssume() bool {
	s.wanted = slices.DeleteFunc(slices.Compact(s.wanted), func(at int) bool { return s.plan.assume[at] })
	return len(s.wanted) > 0 && !s.plan.assumeAll
}
