package edit

import (
	"slices"

	"forthc/internal/graph"
	"forthc/ir"
)

// Variable is a name that may be set in many places: this is the SSA updater. It lets a pass copy
// blocks or take a cell out of memory without keeping to SSA form: cleaning
// turns variables into values and parameters, by the method of Cytron and
// others, with parameters only where a variable is live.
type Variable int64

// NewVariable returns a variable that is zero until it is set.
func (f *Function) NewVariable(class ir.Class) Variable {
	f.variables = append(f.variables, class)
	return Variable(len(f.variables) - 1)
}

// GetVariable appends a read of x to b.
func (f *Function) GetVariable(b *ir.Block, site *ir.Site, x Variable) *ir.Value {
	v := f.Append(b, site, ir.VarGet)
	v.Class, v.Const = f.variables[x], int64(x)
	return v
}

// SetVariable appends a write of x to b.
func (f *Function) SetVariable(b *ir.Block, x Variable, to *ir.Value) {
	f.Append(b, to.Site, ir.VarSet, to).Const = int64(x)
}

// ResolveVariables turns f's variables into values and parameters.
func (f *Function) ResolveVariables() {
	if len(f.variables) == 0 {
		return
	}
	f.rename(f.placeParams())
	f.variables = nil
}

// placeParams returns, by block, the variables whose values meet there.
func (f *Function) placeParams() [][]Variable {
	g := f.Graph()
	sets, gets := make([][]*ir.Block, len(f.variables)), make([][]*ir.Block, len(f.variables))
	endsIn := func(list []*ir.Block, b *ir.Block) bool { return len(list) > 0 && list[len(list)-1] == b }
	for _, b := range g.Order {
		for _, v := range b.Values {
			if x := v.Const; v.Op == ir.VarSet && !endsIn(sets[x], b) {
				sets[x] = append(sets[x], b)
			} else if v.Op == ir.VarGet && !endsIn(sets[x], b) && !endsIn(gets[x], b) {
				gets[x] = append(gets[x], b)
			}
		}
	}
	meetings := make([][]Variable, g.NumIDs())
	// These hold, by block, the number after that of the variable that they are true of.
	isSet, isLive := make([]int, g.NumIDs()), make([]int, g.NumIDs())
	search := g.NewFrontier(isLive)
	for x := range f.variables {
		mark := x + 1
		for _, b := range sets[x] {
			isSet[b.ID] = mark
		}
		graph.Flood(gets[x], func(b *ir.Block, reach func(*ir.Block)) {
			if isLive[b.ID] == mark {
				return
			}
			isLive[b.ID] = mark
			for _, p := range g.Preds(b) {
				if isSet[p.From.ID] != mark {
					reach(p.From)
				}
			}
		})
		search.Each(sets[x], mark, func(b *ir.Block) { meetings[b.ID] = append(meetings[b.ID], Variable(x)) })
	}
	return meetings
}

func (f *Function) rename(meetings [][]Variable) {
	type change struct {
		x   Variable
		old *ir.Value
	}
	var log []change
	current := make([]*ir.Value, len(f.variables))
	assign := func(x Variable, v *ir.Value) { log, current[x] = append(log, change{x, current[x]}), v }
	read := func(x Variable) *ir.Value {
		if current[x] == nil {
			return f.Literal(f.variables[x], 0)
		}
		return current[x]
	}
	g, site := f.Graph(), &ir.Site{Pos: f.Word.Pos, Word: f.Word}
	open := g.NewScopes()
	for _, b := range g.Preorder {
		for keep := open.Enter(b, len(log)); len(log) > keep; log = log[:len(log)-1] {
			current[log[len(log)-1].x] = log[len(log)-1].old
		}
		for _, x := range meetings[b.ID] {
			p := f.AddParam(b, f.variables[x], site)
			p.Local = read(x).Local
			assign(x, p)
		}
		for _, v := range b.Values {
			switch v.Op {
			case ir.VarGet:
				Replace(v, read(Variable(v.Const)))
			case ir.VarSet:
				assign(Variable(v.Const), v.Args[0])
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

// DemoteLiveOuts readies regions of a clean function for copying: a value that is used
// outside its region gets there through a variable. The regions are numbered
// from 1, by block.
func (f *Function) DemoteLiveOuts(region []int) {
	defs := f.DefBlocks()
	variables := make([]Variable, len(defs)) // one more than the variable
	var exported []*ir.Value
	for _, b := range f.Blocks {
		reads := &ir.Block{}
		b.EachUse(func(use **ir.Value) {
			v := *use
			if v.IsLiteral() {
				return
			}
			if r := region[defs[v.ID].ID]; r == 0 || r == region[b.ID] {
				return
			}
			if variables[v.ID] == 0 {
				variables[v.ID], exported = f.NewVariable(v.Class)+1, append(exported, v)
			}
			*use = f.GetVariable(reads, v.Site, variables[v.ID]-1)
		})
		if reads.Values != nil {
			b.Values = append(reads.Values, b.Values...)
		}
	}
	for _, v := range exported {
		f.SetVariable(defs[v.ID], variables[v.ID]-1, v)
	}
}
