package isel

import (
	"forthc/emit/arm64/isa"
	"forthc/emit/arm64/mir"
	"forthc/ir"
)

// laneOps has the instruction for each operation on lanes.
var laneOps = map[ir.Op]struct {
	op                        isa.Op
	bitwise, swapped, negated bool
}{
	ir.Add: {op: isa.VAdd}, ir.Sub: {op: isa.VSub}, ir.Mul: {op: isa.VMul}, ir.Neg: {op: isa.VNeg},
	ir.And: {op: isa.VAnd, bitwise: true}, ir.Or: {op: isa.VOrr, bitwise: true},
	ir.Xor: {op: isa.VEor, bitwise: true}, ir.Not: {op: isa.VMvn, bitwise: true},
	ir.Shl: {op: isa.VShl}, ir.Shr: {op: isa.VUshr}, ir.Sar: {op: isa.VSshr},
	ir.Min: {op: isa.VUmin}, ir.Max: {op: isa.VUmax}, // in narrow lanes

	ir.Eq: {op: isa.VCmeq}, ir.Ne: {op: isa.VCmeq, negated: true},
	ir.Gt: {op: isa.VCmgt}, ir.Lt: {op: isa.VCmgt, swapped: true},
	ir.Ge: {op: isa.VCmge}, ir.Le: {op: isa.VCmge, swapped: true},
	ir.UGt: {op: isa.VCmhi}, ir.ULt: {op: isa.VCmhi, swapped: true},
	ir.UGe: {op: isa.VCmhs}, ir.ULe: {op: isa.VCmhs, swapped: true},

	ir.FAdd: {op: isa.VFadd}, ir.FSub: {op: isa.VFsub}, ir.FMul: {op: isa.VFmul}, ir.FDiv: {op: isa.VFdiv},
	ir.FNeg: {op: isa.VFneg}, ir.FAbs: {op: isa.VFabs}, ir.FSqrt: {op: isa.VFsqrt},
	ir.IntToFloat: {op: isa.VScvtf}, ir.FloatToInt: {op: isa.VFcvtzs},
	ir.FEq: {op: isa.VFcmeq}, ir.FNe: {op: isa.VFcmeq, negated: true},
	ir.FGt: {op: isa.VFcmgt}, ir.FLt: {op: isa.VFcmgt, swapped: true},
	ir.FGe: {op: isa.VFcmge}, ir.FLe: {op: isa.VFcmge, swapped: true},
}

// acrossLanes has the operations that one instruction does over all the narrow lanes of a vector.
var acrossLanes = map[ir.Op]isa.Op{ir.Min: isa.VUminv, ir.Max: isa.VUmaxv}

// vectorBuilder emits operations on vectors in machine registers. They may
// change x16, spareVector and scratchVector.
type vectorBuilder struct {
	lanes isa.Arrangement // of the elements that the kernel works on
	lines []mir.Line
}

func (b *vectorBuilder) emit(in isa.Instr) { b.lines = append(b.lines, mir.Line{Instr: in}) }

func (b *vectorBuilder) label(name string) { b.lines = append(b.lines, mir.LabelLine(name)) }

func (b *vectorBuilder) branch(c isa.Cond, label string) {
	b.emit(isa.Instr{Op: isa.Bcond, Cond: c, Symbol: label})
}

// number puts x in a scratch register.
func (b *vectorBuilder) number(x int64) isa.Reg {
	for _, in := range isa.AppendConstant(nil, isa.X16, x) {
		b.emit(in)
	}
	return isa.X16
}

// splat puts x in every lane.
func (b *vectorBuilder) splat(to isa.Reg, x int64) {
	if x == 0 || x == -1 || b.lanes == isa.B16 {
		b.emit(isa.Instr{Op: isa.VMovi, Lanes: isa.B16, D: to, Imm: int64(byte(x))})
		return
	}
	b.broadcast(to, b.number(x))
}

// broadcast puts a cell in every lane.
func (b *vectorBuilder) broadcast(to, cell isa.Reg) {
	b.emit(isa.Instr{Op: isa.VDup, Lanes: b.lanes, D: to, A: cell})
}

func (b *vectorBuilder) copy(to, from isa.Reg) {
	b.emit(isa.Instr{Op: isa.VMov, Lanes: isa.B16, D: to, A: from})
}

// compute does op lane by lane. If that has one operand, y is NoReg.
func (b *vectorBuilder) compute(op ir.Op, lanes isa.Arrangement, to, x, y isa.Reg) {
	info, ok := laneOps[op]
	if !ok {
		panic("no vector instruction for " + op.String())
	}
	if info.bitwise {
		lanes = isa.B16
	}
	if info.swapped {
		x, y = y, x
	}
	b.emit(isa.Instr{Op: info.op, Lanes: lanes, D: to, A: x, B: y})
	if info.negated {
		b.compute(ir.Not, lanes, to, to, isa.NoReg)
	}
}

// choose has an instruction for each operand that the result may replace.
func (b *vectorBuilder) choose(to, flags, yes, no isa.Reg) {
	switch to {
	case yes:
		b.emit(isa.Instr{Op: isa.VBif, Lanes: isa.B16, D: to, A: no, B: flags})
	case no:
		b.emit(isa.Instr{Op: isa.VBit, Lanes: isa.B16, D: to, A: yes, B: flags})
	default:
		if to != flags {
			b.copy(to, flags)
		}
		b.emit(isa.Instr{Op: isa.VBsl, Lanes: isa.B16, D: to, A: yes, B: no})
	}
}

// reduceFloats joins the two floats of x to a scalar total, in order. The total is op's first operand unless swapped.
func (b *vectorBuilder) reduceFloats(op ir.Op, swapped bool, total, x isa.Reg) {
	b.emit(isa.Instr{Op: isa.VGetLane, Lanes: isa.D2, D: scratchVector, A: x, Imm: 1})
	for _, lane := range [...]isa.Reg{x, scratchVector} {
		in := isa.Instr{Op: direct[op], D: total, A: total, B: lane}
		if swapped {
			in.A, in.B = lane, total
		}
		b.emit(in)
	}
}

// addWidened adds the narrow lanes of x to the two cells of total.
func (b *vectorBuilder) addWidened(signed bool, total, x isa.Reg) {
	addPairs, accumulatePairs := isa.VUaddlp, isa.VUadalp
	if signed {
		addPairs, accumulatePairs = isa.VSaddlp, isa.VSadalp
	}
	for lanes := b.lanes; lanes != isa.S4; lanes, x = lanes.Widened(), scratchVector {
		b.emit(isa.Instr{Op: addPairs, Lanes: lanes, D: scratchVector, A: x})
	}
	b.emit(isa.Instr{Op: accumulatePairs, Lanes: isa.S4, D: total, A: x})
}

// combine joins x to a total, lane by lane. Sums are in whole cells.
func (b *vectorBuilder) combine(op ir.Op, total, x isa.Reg) {
	switch {
	case op != ir.Min && op != ir.Max:
		b.compute(op, isa.D2, total, total, x)
	case b.lanes != isa.D2:
		b.compute(op, b.lanes, total, total, x)
	default:
		beats := ir.Lt
		if op == ir.Max {
			beats = ir.Gt
		}
		b.compute(beats, isa.D2, scratchVector, x, total)
		b.choose(total, scratchVector, x, total)
	}
}

// reduceLanes combines all the lanes of a total into its low cell.
func (b *vectorBuilder) reduceLanes(op ir.Op, total isa.Reg) {
	if across, ok := acrossLanes[op]; ok && b.lanes != isa.D2 {
		b.emit(isa.Instr{Op: across, Lanes: b.lanes, D: total, A: total})
		return
	}
	b.emit(isa.Instr{Op: isa.VDupLane, Lanes: isa.D2, D: spareVector, A: total, Imm: 1})
	b.combine(op, total, spareVector)
}
