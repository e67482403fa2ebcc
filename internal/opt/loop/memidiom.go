package loop

import (
	"slices"

	"forthc/internal/opt/alias"
	"forthc/internal/opt/edit"
	"forthc/ir"
	"forthc/ir/cfg"
)

// minIdiomBytes is the fewest bytes for which a call of FILL or MOVE is known to pay.
const minIdiomBytes = 64

// RecognizeMemoryIdioms turns a loop that only fills an array, or copies one into
// another, into a Fill or a Move, which work on many bytes at a time.
func RecognizeMemoryIdioms(f *edit.Function, info *alias.Info) (changed bool) {
	if len(f.Graph().Loops()) == 0 {
		return false
	}
	loops, defs := f.SimplifyLoops(), f.DefBlocks()
	var usedAfter []bool // by the ID of a block: something outside it uses its values
	for _, l := range loops {
		iv, limit := CountedBy(f, l, defs)
		if len(l.Blocks) > 1 || limit == nil || iv.Step.Op != ir.Const || iv.Step.Const <= 0 {
			continue
		}
		if usedAfter == nil {
			usedAfter = findLiveOuts(f, defs)
		}
		done := l.Header.Succs[1-l.Latch().Index]
		if !usedAfter[l.Header.ID] && !slices.ContainsFunc(done.Args, func(v *ir.Value) bool { return !l.IsInvariant(v, defs) }) {
			changed = memoryIdiom{f.At(l.Preheader(), l.Header.Site), info, l, defs, iv, limit}.replace(done) || changed
		}
	}
	return changed
}

func findLiveOuts(f *edit.Function, defs []*ir.Block) []bool {
	exports := make([]bool, f.NumBlocks())
	for _, b := range f.Blocks {
		b.EachUse(func(use **ir.Value) {
			if v := *use; !v.IsLiteral() && v.ID < len(defs) && defs[v.ID] != b {
				exports[defs[v.ID].ID] = true
			}
		})
	}
	return exports
}

// memoryIdiom is a counted loop of one block, with a builder for the block ahead of it.
type memoryIdiom struct {
	edit.Builder
	info  *alias.Info
	loop  *cfg.Loop
	defs  []*ir.Block
	iv    InductionVar
	limit *ir.Value
}

func (l memoryIdiom) replace(done ir.Edge) bool {
	effects := slices.DeleteFunc(slices.Clone(l.loop.Header.Values), (*ir.Value).IsPure)
	if len(effects) == 0 || len(effects) > 2 || !effects[len(effects)-1].IsStore() {
		return false
	}
	store := effects[len(effects)-1]
	to, scale, ok := l.sweep(store)
	size, stored := int64(store.Op.Info().Size), store.Args[0]
	if iterations := TripCount(l.iv, l.limit); !ok || iterations > 0 && iterations < minIdiomBytes/size {
		return false
	}
	if l.info.IsCaught(l.Function) && !l.info.Locate(l.Function, store).IsConfined() { // a catcher could see how far it got
		return false
	}
	l.Site = store.Site
	length := func() *ir.Value { return l.With(ir.Mul, l.Make(ir.Sub, l.limit, l.iv.Start), scale) }
	switch load := effects[0]; {
	case len(effects) == 1 && size == 1 && l.loop.IsInvariant(stored, l.defs):
		l.Make(ir.Fill, l.first(to, scale), length(), stored)
	case len(effects) == 1 && stored.IsLiteral() && stored.Origin == nil && uint64(stored.Const) == uint64(uint8(stored.Const))*0x0101010101010101:
		l.Make(ir.Fill, l.first(to, scale), length(), l.Constant(stored.Const&0xff))
	case len(effects) == 2 && stored == load && load.IsLoad() && int64(load.Op.Info().Size) == size:
		from, _, ok := l.sweep(load)
		if a, b := l.info.Locate(l.Function, load), l.info.Locate(l.Function, store); !ok || !a.IsConfined() || !b.IsConfined() || a.Object == b.Object {
			return false
		}
		l.Make(ir.Move, l.first(from, scale), l.first(to, scale), length())
	default:
		return false
	}
	l.Block.SetGoto(l.Site, ir.Edge{To: done.To, Args: slices.Clone(done.Args)})
	return true
}

// sweep matches an access that moves up by its own size in each iteration. Its address is base +
// scale*induction variable.
func (l memoryIdiom) sweep(v *ir.Value) (base edit.Affine, scale int64, ok bool) {
	varies := func(v *ir.Value) bool { return !l.loop.IsInvariant(v, l.defs) }
	varying, base := edit.Decompose(v.Address(), varies).Split(varies)
	if len(varying) != 1 || varying[0].Value != l.iv.Param {
		return base, 0, false
	}
	return base, varying[0].Scale, varying[0].Scale*l.iv.Step.Const == int64(v.Op.Info().Size)
}

func (l memoryIdiom) first(base edit.Affine, scale int64) *ir.Value {
	return l.Make(ir.Add, l.Compose(base), l.With(ir.Mul, l.iv.Start, scale))
}
