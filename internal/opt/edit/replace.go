package edit

import (
	"forthc/ir"
)

// Rewrite builds a block's values anew. For each, change may append others, and
// return one to stand for it; otherwise it follows them.
func (f *Function) Rewrite(b *ir.Block, change func(Builder, *ir.Value) *ir.Value) (changed bool) {
	old := b.Values
	b.Values = make([]*ir.Value, 0, len(old))
	for _, v := range old {
		if by := change(f.At(b, v.Site), v); by != nil {
			Replace(v, by)
			changed = true
		} else {
			b.Values = append(b.Values, v)
		}
	}
	return changed
}

// Replace makes every use of v a use of by.
func Replace(v, by *ir.Value) {
	if by.Local == nil && !by.IsLiteral() {
		by.Local = v.Local
	}
	v.Op, v.Args = ir.Forward, []*ir.Value{by}
}

// Resolve returns what v has been replaced by, or v.
func Resolve(v *ir.Value) *ir.Value {
	end := v
	for end.Op == ir.Forward {
		end = end.Args[0]
	}
	for v != end {
		v, v.Args[0] = v.Args[0], end
	}
	return end
}

// ResolveUse makes an operand point at what it has been replaced by.
func ResolveUse(use **ir.Value) { *use = Resolve(*use) }
