package fuzz

import (
	"maps"
	"slices"

	"forthc/testsuite/engine"
	"forthc/testsuite/shrink"
)

// Shrink returns a smaller fault of the same engine, after at most the given
// number of tries. It takes out whole programs, and then their steps.
func (f *Fault) Shrink(tries int) *Fault {
	s := &shrinker{fault: f, tries: tries}
	shrink.Reduce(func() []Program { return s.fault.Batch }, func(out []Program) bool {
		return s.try(slices.DeleteFunc(slices.Clone(s.fault.Batch), func(p Program) bool {
			return slices.ContainsFunc(out, func(q Program) bool { return q.Seed == p.Seed })
		}))
	})
	for i := range s.fault.Batch {
		shrink.Reduce(func() []uint64 { return s.fault.Batch[i].generate().steps }, func(out []uint64) bool {
			b := slices.Clone(s.fault.Batch)
			b[i] = b[i].without(out)
			return s.try(b)
		})
	}
	return s.fault
}

type shrinker struct {
	fault *Fault
	tries int
}

// try keeps the batch if it shows the fault too.
func (s *shrinker) try(b Batch) bool {
	if len(b) == 0 || s.tries == 0 {
		return false
	}
	s.tries--
	engines := []*engine.Engine{s.fault.Got.Engine}
	if s.fault.Got.Err == nil {
		engines = []*engine.Engine{s.fault.Want.Engine, s.fault.Got.Engine}
	}
	f := Compare(b, engines)
	if f == nil || (f.Got.Err == nil) != (s.fault.Got.Err == nil) {
		return false
	}
	s.fault = f
	return true
}

func (p Program) without(steps []uint64) Program {
	omitted := map[uint64]bool{}
	maps.Copy(omitted, p.omitted)
	for _, seed := range steps {
		omitted[seed] = true
	}
	p.omitted = omitted
	return p
}
