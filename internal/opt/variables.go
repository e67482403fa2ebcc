package opt

import (
	"slices"

	"forthc/internal/graph"
	"forthc/ir"
)

// A variable is a name that may be set in many places. It lets a pass copy
// blocks or take a cell out of memory without keeping to SSA form: cleaning
// turns variables into values and parameters, by the method of Cytron and
// others, with parameters only where a variable is live.
type variable int64

func (w *word) newVariable(class ir.Class) variable {
	w.variables = append(w.variables, class)
	return variable(len(w.variables) - 1)
}

// get appends a read of x to b.
func (w *word) get(b *ir.Block, site *ir.Site, x variable) *ir.Value {
	v := w.add(b, site, ir.VarGet)
	v.Class, v.Const = w.variables[x], int64(x)
	return v
}

// set appends a write of x to b.
func (w *word) set(b *ir.Block, x variable, to *ir.Value) {
	w.add(b, to.Site, ir.VarSet, to).Const = int64(x)
}

func (w *word) resolveVariables() {
	if len(w.variables) == 0 {
		return
	}
	w.rename(w.placeParams())
	w.variables = nil
}

// placeParams returns, by block, the variables whose values meet there.
func (w *word) placeParams() [][]variable {
	g := w.graph()
	sets, gets := make([][]*ir.Block, len(w.variables)), make([][]*ir.Block, len(w.variables))
	endsIn := func(list []*ir.Block, b *ir.Block) bool { return len(list) > 0 && list[len(list)-1] == b }
	for _, b := range g.order {
		for _, v := range b.Values {
			if x := v.Const; v.Op == ir.VarSet && !endsIn(sets[x], b) {
				sets[x] = append(sets[x], b)
			} else if v.Op == ir.VarGet && !endsIn(sets[x], b) && !endsIn(gets[x], b) {
				gets[x] = append(gets[x], b)
			}
		}
	}
	meetings := make([][]variable, g.numIDs())
	// These hold, by block, the number after that of the variable that they are true of.
	isSet, isLive := make([]int, g.numIDs()), make([]int, g.numIDs())
	search := g.newFrontier(isLive)
	for x := range w.variables {
		mark := x + 1
		for _, b := range sets[x] {
			isSet[b.ID] = mark
		}
		graph.Flood(gets[x], func(b *ir.Block, reach func(*ir.Block)) {
			if isLive[b.ID] == mark {
				return
			}
			isLive[b.ID] = mark
			for _, p := range g.preds(b) {
				if isSet[p.from.ID] != mark {
					reach(p.from)
				}
			}
		})
		search.each(sets[x], mark, func(b *ir.Block) { meetings[b.ID] = append(meetings[b.ID], variable(x)) })
	}
	return meetings
}

func (w *word) rename(meetings [][]variable) {
	type change struct {
		x   variable
		old *ir.Value
	}
	var log []change
	current := make([]*ir.Value, len(w.variables))
	assign := func(x variable, v *ir.Value) { log, current[x] = append(log, change{x, current[x]}), v }
	read := func(x variable) *ir.Value {
		if current[x] == nil {
			return w.literal(w.variables[x], 0)
		}
		return current[x]
	}
	g, site := w.graph(), &ir.Site{Pos: w.Word.Pos, Word: w.Word}
	open := g.newScopes()
	for _, b := range g.preorder {
		for keep := open.enter(b, len(log)); len(log) > keep; log = log[:len(log)-1] {
			current[log[len(log)-1].x] = log[len(log)-1].old
		}
		for _, x := range meetings[b.ID] {
			p := w.addParam(b, w.variables[x], site)
			p.Local = read(x).Local
			assign(x, p)
		}
		for _, v := range b.Values {
			switch v.Op {
			case ir.VarGet:
				replace(v, read(variable(v.Const)))
			case ir.VarSet:
				assign(variable(v.Const), v.Args[0])
			}
		}
		b.Values = slices.DeleteFunc(b.Values, func(v *ir.Value) bool { return v.Op == ir.VarSet })
		for i := range b.Succs {
			e := &b.Succs[i]
			for _, x := range meetings[e.To.ID] {
				e.Args = append(e.Args, read(x))
			}
		}
	}
}

// isolate readies regions of a clean word for copying: a value that is used
// outside its region gets there through a variable. The regions are numbered
// from 1, by block.
func (w *word) isolate(region []int) {
	homes := w.homes()
	variables := make([]variable, len(homes)) // one more than the variable
	var exported []*ir.Value
	for _, b := range w.Blocks {
		reads := &ir.Block{}
		eachUse(b, func(use **ir.Value) {
			v := *use
			if isLiteral(v) {
				return
			}
			if r := region[homes[v.ID].ID]; r == 0 || r == region[b.ID] {
				return
			}
			if variables[v.ID] == 0 {
				variables[v.ID], exported = w.newVariable(v.Class)+1, append(exported, v)
			}
			*use = w.get(reads, v.Site, variables[v.ID]-1)
		})
		if reads.Values != nil {
			b.Values = append(reads.Values, b.Values...)
		}
	}
	for _, v := range exported {
		w.set(homes[v.ID], variables[v.ID]-1, v)
	}
}
