package opt

import (
	"slices"

	"forthc/ir"
)

// minBulk is the fewest bytes for which a call of FILL or MOVE is known to pay.
const minBulk = 64

// replaceBulkLoops turns a loop that only fills an array, or copies one into
// another, into a Fill or a Move, which work on many bytes at a time.
func (w *word) replaceBulkLoops(info *info) (changed bool) {
	if len(w.graph().findLoops()) == 0 {
		return false
	}
	loops, homes := w.tidyLoops(), w.homes()
	var usedAfter []bool // by the ID of a block: something outside it uses its values
	for _, l := range loops {
		c, limit := w.countedBy(l, homes)
		if len(l.blocks) > 1 || limit == nil || c.step.Op != ir.Const || c.step.Const <= 0 {
			continue
		}
		if usedAfter == nil {
			usedAfter = w.findExporters(homes)
		}
		done := l.head.Succs[1-l.latch().index]
		if !usedAfter[l.head.ID] && !slices.ContainsFunc(done.Args, func(v *ir.Value) bool { return !l.isInvariant(v, homes) }) {
			changed = bulkLoop{w.at(l.entry().from, l.head.Site), info, l, homes, c, limit}.replace(done) || changed
		}
	}
	return changed
}

func (w *word) findExporters(homes []*ir.Block) []bool {
	exports := make([]bool, w.NumBlocks())
	for _, b := range w.Blocks {
		eachUse(b, func(use **ir.Value) {
			if v := *use; !isLiteral(v) && v.ID < len(homes) && homes[v.ID] != b {
				exports[homes[v.ID].ID] = true
			}
		})
	}
	return exports
}

// bulkLoop is a counted loop of one block, with a builder for the block ahead of it.
type bulkLoop struct {
	builder
	info    *info
	loop    *loop
	homes   []*ir.Block
	counter counter
	limit   *ir.Value
}

func (l bulkLoop) replace(done ir.Edge) bool {
	effects := slices.DeleteFunc(slices.Clone(l.loop.head.Values), isPure)
	if len(effects) == 0 || len(effects) > 2 || !isStore(effects[len(effects)-1]) {
		return false
	}
	store := effects[len(effects)-1]
	to, scale, ok := l.sweep(store)
	size, stored := int64(store.Op.Info().Size), store.Args[0]
	if rounds := knownRounds(l.counter, l.limit); !ok || rounds > 0 && rounds < minBulk/size {
		return false
	}
	if l.info.isCaught(l.word) && l.info.locate(store).object == noObject { // a catcher could see how far it got
		return false
	}
	l.site = store.Site
	length := func() *ir.Value { return l.with(ir.Mul, l.make(ir.Sub, l.limit, l.counter.start), scale) }
	switch load := effects[0]; {
	case len(effects) == 1 && size == 1 && l.loop.isInvariant(stored, l.homes):
		l.make(ir.Fill, l.first(to, scale), length(), stored)
	case len(effects) == 1 && isLiteral(stored) && uint64(stored.Const) == uint64(uint8(stored.Const))*0x0101010101010101:
		l.make(ir.Fill, l.first(to, scale), length(), l.constant(stored.Const&0xff))
	case len(effects) == 2 && stored == load && isLoad(load) && int64(load.Op.Info().Size) == size:
		from, _, ok := l.sweep(load)
		if a, b := l.info.locate(load).object, l.info.locate(store).object; !ok || a == noObject || b == noObject || a == b {
			return false
		}
		l.make(ir.Move, l.first(from, scale), l.first(to, scale), length())
	default:
		return false
	}
	jump(l.block, l.site, ir.Edge{To: done.To, Args: slices.Clone(done.Args)})
	return true
}

// sweep matches an access that moves up by its own size in each round. Its address is base + scale*counter.
func (l bulkLoop) sweep(v *ir.Value) (base linear, scale int64, ok bool) {
	varies := func(v *ir.Value) bool { return !l.loop.isInvariant(v, l.homes) }
	varying, base := decompose(addressOf(v), varies).split(varies)
	if len(varying) != 1 || varying[0].value != l.counter.param {
		return base, 0, false
	}
	return base, varying[0].scale, varying[0].scale*l.counter.step.Const == int64(v.Op.Info().Size)
}

func (l bulkLoop) first(base linear, scale int64) *ir.Value {
	return l.make(ir.Add, l.compose(base), l.with(ir.Mul, l.counter.start, scale))
}
