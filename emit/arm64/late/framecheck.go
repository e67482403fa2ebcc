package late

import (
	"errors"
	"fmt"

	"forthc/emit/arm64/isa"
	"forthc/emit/arm64/mir"
)

// frameState is how many bytes a word holds on the machine and locals stacks.
type frameState struct{ machine, locals int64 }

// apply changes s as in does.
func (s *frameState) apply(in *isa.Instr) {
	if step, ok := in.Step(isa.SP); ok {
		s.machine -= step
	}
	if step, ok := in.Step(isa.LSP); ok {
		s.locals -= step
	}
}

// checkFrames returns the state at the start of each block, which it reads
// from the finished code. It proves on the way what qemu would not notice: sp
// stays aligned, every path agrees on both frames and closes them, and x18 is left alone.
func checkFrames(f *mir.Function) ([]frameState, error) {
	states, seen := make([]frameState, len(f.Blocks)), make([]bool, len(f.Blocks))
	for work := f.Blocks[:1:1]; len(work) > 0; work = work[1:] {
		b := work[0]
		state := states[b.Index]
		for i := range len(b.Code) + 1 {
			if err := state.allows(b.At(i)); err != nil {
				return nil, fmt.Errorf("%s: %w", b.At(i), err)
			}
			state.apply(b.At(i))
		}
		for _, s := range b.Succs {
			if !seen[s.Index] {
				states[s.Index], seen[s.Index], work = state, true, append(work, s)
			} else if states[s.Index] != state {
				return nil, fmt.Errorf("paths meet with frames of %v and %v bytes", states[s.Index], state)
			}
		}
	}
	return states, nil
}

func (s frameState) allows(in *isa.Instr) error {
	after := s
	after.apply(in)
	_, stepsSP := in.Step(isa.SP)
	_, stepsLocals := in.Step(isa.LSP)
	switch {
	case after.machine != 0 && after.machine != linkBytes, in.Writes(isa.SP) && !stepsSP:
		return errors.New("sp is not left 16-byte aligned, at a return address")
	case in.Writes(isa.LSP) && !stepsLocals:
		return errors.New("x9 is overwritten")
	case in.Reads(isa.X18) || in.Writes(isa.X18):
		return errors.New("x18 belongs to the platform")
	case in.Is(isa.Calls) && s.machine == 0:
		return errors.New("the return address is not saved")
	case (in.Op == isa.Ret || in.Op == isa.TailCall || in.Op == isa.TailExecute) && s != frameState{}:
		return errors.New("a frame is still open")
	}
	return nil
}
