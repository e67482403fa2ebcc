package isa

// Op names a row of the table of instructions.
type Op uint8

// The opcodes. Each is named after its mnemonic, with a suffix where several share one.
const (
	None  Op = iota // a deleted instruction
	Entry           // gives the word's arguments their registers
	Label           // puts the symbol here, among the lines of a routine

	Mov
	Movk
	Adrp
	AddLow
	Add
	Adds
	Sub
	Subs
	Neg
	And
	Ands
	Orr
	Eor
	Bic
	Orn
	Eon
	Mvn
	Lsl
	Lsr
	Asr
	Extr
	Ror
	Ubfx
	Sbfx
	Ubfiz
	Clz
	Mul
	Madd
	Msub
	Smulh
	Umulh
	Sdiv
	Udiv

	Cmp
	Cmn
	Tst
	Ccmp
	Ccmn
	Csel
	Csinc
	Csinv
	Csneg
	Cset
	Csetm
	Cinc
	Cneg
	Adc
	Sbc

	Fmov
	FmovImm
	Fzero
	LdrLiteral // from the pool after the routine; through register E if that is far
	Fadd
	Fsub
	Fmul
	Fdiv
	Fmadd
	Fmsub
	Fnmsub
	Fnmadd
	Fneg
	Fabd
	Fnmul
	Fabs
	Fsqrt
	Frintm
	Frintn
	Frintz
	Fcmp
	Fccmp
	Fcsel
	Scvtf
	Fcvtzs
	Fcvtms
	Fcvtns
	FcvtSingle
	FcvtDouble
	Fmov32

	Ldrb
	Ldrh
	Ldrw
	Ldr
	Ldp
	Strb
	Strh
	Strw
	Str
	Stp

	// The vector instructions, which work on Lanes.
	VMov
	VMovi
	VDup     // A, a cell, in every lane
	VDupLane // lane Imm of A in every lane
	VSetLane // A, a cell, in lane Imm
	VGetLane // lane Imm of A, as a scalar

	VAdd
	VSub
	VMul
	VNeg
	VAnd
	VOrr
	VEor
	VMvn
	VShl
	VUshr
	VSshr
	VUmin
	VUmax
	VCmeq
	VCmgt
	VCmge
	VCmhi
	VCmhs
	VBsl
	VBit
	VBif
	VCnt

	VAddv
	VUminv
	VUmaxv
	VUaddlp
	VSaddlp
	VUadalp
	VSadalp

	VFadd
	VFsub
	VFmul
	VFdiv
	VFneg
	VFabs
	VFsqrt
	VScvtf
	VFcvtzs
	VFcmeq
	VFcmgt
	VFcmge

	VLdr
	VLdp
	VStr
	VStp

	Bl
	Blr
	Svc

	// The terminators, which end blocks.
	B
	Bcond
	Cbz
	Cbnz
	Tbz
	Tbnz
	Br
	Ret
	Udf
	JumpTable   // jumps by item A of the table at B, unless the condition sends it to the last successor
	TailCall    // to the symbol
	TailExecute // of the token in x0
	Throw       // the code in x0
	NoReturn    // nothing: the call before it does not return

	opcodeCount
)

// Traits are facts about an instruction that the late passes rely on.
type Traits uint8

// The traits.
const (
	Loads Traits = 1 << iota
	Stores
	Calls // changes x30
	SetsFlags
	ReadsFlags
	Branches // to its block's first successor, or else its second
	updates  // reads D as well as writing it
	pair     // loads or stores two registers
)

// opcodeInfo is a row of the table of instructions.
type opcodeInfo struct {
	name   string // empty if no one instruction has this opcode
	form   form   // its operands, which format.go lists
	traits Traits
	size   int64 // the bytes that each register of a load or a store moves
}

var opcodes = [opcodeCount]opcodeInfo{
	Mov:    {name: "mov", form: form{rd, second}},
	Movk:   {name: "movk", form: form{rd, quarter}, traits: updates},
	Adrp:   {name: "adrp", form: form{rd, symbol}},
	AddLow: {name: "add", form: form{rd, ra, lo12}},
	Add:    {name: "add", form: form{rd, ra, second}},
	Adds:   {name: "adds", form: form{rd, ra, second}, traits: SetsFlags},
	Sub:    {name: "sub", form: form{rd, ra, second}},
	Subs:   {name: "subs", form: form{rd, ra, second}, traits: SetsFlags},
	Neg:    {name: "neg", form: form{rd, second}},
	And:    {name: "and", form: form{rd, ra, second}},
	Ands:   {name: "ands", form: form{rd, ra, second}, traits: SetsFlags},
	Orr:    {name: "orr", form: form{rd, ra, second}},
	Eor:    {name: "eor", form: form{rd, ra, second}},
	Bic:    {name: "bic", form: form{rd, ra, second}},
	Orn:    {name: "orn", form: form{rd, ra, second}},
	Eon:    {name: "eon", form: form{rd, ra, second}},
	Mvn:    {name: "mvn", form: form{rd, second}},
	Lsl:    {name: "lsl", form: form{rd, ra, second}},
	Lsr:    {name: "lsr", form: form{rd, ra, second}},
	Asr:    {name: "asr", form: form{rd, ra, second}},
	Extr:   {name: "extr", form: form{rd, ra, rb, imm}},
	Ror:    {name: "ror", form: form{rd, ra, imm}},
	Ubfx:   {name: "ubfx", form: form{rd, ra, imm, width}},
	Sbfx:   {name: "sbfx", form: form{rd, ra, imm, width}},
	Ubfiz:  {name: "ubfiz", form: form{rd, ra, imm, width}},
	Clz:    {name: "clz", form: form{rd, ra}},
	Mul:    {name: "mul", form: form{rd, ra, rb}},
	Madd:   {name: "madd", form: form{rd, ra, rb, rc}},
	Msub:   {name: "msub", form: form{rd, ra, rb, rc}},
	Smulh:  {name: "smulh", form: form{rd, ra, rb}},
	Umulh:  {name: "umulh", form: form{rd, ra, rb}},
	Sdiv:   {name: "sdiv", form: form{rd, ra, rb}},
	Udiv:   {name: "udiv", form: form{rd, ra, rb}},

	Cmp:   {name: "cmp", form: form{ra, second}, traits: SetsFlags},
	Cmn:   {name: "cmn", form: form{ra, second}, traits: SetsFlags},
	Tst:   {name: "tst", form: form{ra, second}, traits: SetsFlags},
	Ccmp:  {name: "ccmp", form: form{ra, second, nzcv, cond}, traits: SetsFlags | ReadsFlags},
	Ccmn:  {name: "ccmn", form: form{ra, second, nzcv, cond}, traits: SetsFlags | ReadsFlags},
	Csel:  {name: "csel", form: form{rd, ra, rb, cond}, traits: ReadsFlags},
	Csinc: {name: "csinc", form: form{rd, ra, rb, cond}, traits: ReadsFlags},
	Csinv: {name: "csinv", form: form{rd, ra, rb, cond}, traits: ReadsFlags},
	Csneg: {name: "csneg", form: form{rd, ra, rb, cond}, traits: ReadsFlags},
	Cset:  {name: "cset", form: form{rd, cond}, traits: ReadsFlags},
	Csetm: {name: "csetm", form: form{rd, cond}, traits: ReadsFlags},
	Cinc:  {name: "cinc", form: form{rd, ra, cond}, traits: ReadsFlags},
	Cneg:  {name: "cneg", form: form{rd, ra, cond}, traits: ReadsFlags},
	Adc:   {name: "adc", form: form{rd, ra, rb}, traits: ReadsFlags},
	Sbc:   {name: "sbc", form: form{rd, ra, rb}, traits: ReadsFlags},

	Fmov:       {name: "fmov", form: form{rd, ra}},
	FmovImm:    {name: "fmov", form: form{rd, floatImm}},
	Fzero:      {name: "movi", form: form{rd, imm}},
	LdrLiteral: {name: "ldr", form: form{rd, symbol}},
	Fadd:       {name: "fadd", form: form{rd, ra, rb}},
	Fsub:       {name: "fsub", form: form{rd, ra, rb}},
	Fmul:       {name: "fmul", form: form{rd, ra, rb}},
	Fdiv:       {name: "fdiv", form: form{rd, ra, rb}},
	Fmadd:      {name: "fmadd", form: form{rd, ra, rb, rc}},
	Fmsub:      {name: "fmsub", form: form{rd, ra, rb, rc}},
	Fnmsub:     {name: "fnmsub", form: form{rd, ra, rb, rc}},
	Fnmadd:     {name: "fnmadd", form: form{rd, ra, rb, rc}},
	Fneg:       {name: "fneg", form: form{rd, ra}},
	Fabd:       {name: "fabd", form: form{rd, ra, rb}},
	Fnmul:      {name: "fnmul", form: form{rd, ra, rb}},
	Fabs:       {name: "fabs", form: form{rd, ra}},
	Fsqrt:      {name: "fsqrt", form: form{rd, ra}},
	Frintm:     {name: "frintm", form: form{rd, ra}},
	Frintn:     {name: "frintn", form: form{rd, ra}},
	Frintz:     {name: "frintz", form: form{rd, ra}},
	Fcmp:       {name: "fcmp", form: form{ra, rbOrZero}, traits: SetsFlags},
	Fccmp:      {name: "fccmp", form: form{ra, rb, nzcv, cond}, traits: SetsFlags | ReadsFlags},
	Fcsel:      {name: "fcsel", form: form{rd, ra, rb, cond}, traits: ReadsFlags},
	Scvtf:      {name: "scvtf", form: form{rd, ra}},
	Fcvtzs:     {name: "fcvtzs", form: form{rd, ra}},
	Fcvtms:     {name: "fcvtms", form: form{rd, ra}},
	Fcvtns:     {name: "fcvtns", form: form{rd, ra}},
	FcvtSingle: {name: "fcvt", form: form{wd, ra}},
	FcvtDouble: {name: "fcvt", form: form{rd, wa}},
	Fmov32:     {name: "fmov", form: form{wd, wa}},

	Ldrb: {name: "ldrb", form: form{wd, memory}, traits: Loads, size: 1},
	Ldrh: {name: "ldrh", form: form{wd, memory}, traits: Loads, size: 2},
	Ldrw: {name: "ldr", form: form{wd, memory}, traits: Loads, size: 4},
	Ldr:  {name: "ldr", form: form{rd, memory}, traits: Loads, size: 8},
	Ldp:  {name: "ldp", form: form{rd, re, memory}, traits: Loads | pair, size: 8},
	Strb: {name: "strb", form: form{wc, memory}, traits: Stores, size: 1},
	Strh: {name: "strh", form: form{wc, memory}, traits: Stores, size: 2},
	Strw: {name: "str", form: form{wc, memory}, traits: Stores, size: 4},
	Str:  {name: "str", form: form{rc, memory}, traits: Stores, size: 8},
	Stp:  {name: "stp", form: form{rc, rb, memory}, traits: Stores | pair, size: 8},

	VMov:     {name: "mov", form: form{vd, va}},
	VMovi:    {name: "movi", form: form{vd, imm}},
	VDup:     {name: "dup", form: form{vd, laneSizedA}},
	VDupLane: {name: "dup", form: form{vd, laneA}},
	VSetLane: {name: "mov", form: form{laneD, laneSizedA}, traits: updates},
	VGetLane: {name: "mov", form: form{scalarD, laneA}},

	VAdd:  {name: "add", form: form{vd, va, vb}},
	VSub:  {name: "sub", form: form{vd, va, vb}},
	VMul:  {name: "mul", form: form{vd, va, vb}},
	VNeg:  {name: "neg", form: form{vd, va}},
	VAnd:  {name: "and", form: form{vd, va, vb}},
	VOrr:  {name: "orr", form: form{vd, va, vb}},
	VEor:  {name: "eor", form: form{vd, va, vb}},
	VMvn:  {name: "mvn", form: form{vd, va}},
	VShl:  {name: "shl", form: form{vd, va, imm}},
	VUshr: {name: "ushr", form: form{vd, va, imm}},
	VSshr: {name: "sshr", form: form{vd, va, imm}},
	VUmin: {name: "umin", form: form{vd, va, vb}},
	VUmax: {name: "umax", form: form{vd, va, vb}},
	VCmeq: {name: "cmeq", form: form{vd, va, vb}},
	VCmgt: {name: "cmgt", form: form{vd, va, vb}},
	VCmge: {name: "cmge", form: form{vd, va, vb}},
	VCmhi: {name: "cmhi", form: form{vd, va, vb}},
	VCmhs: {name: "cmhs", form: form{vd, va, vb}},
	VBsl:  {name: "bsl", form: form{vd, va, vb}, traits: updates},
	VBit:  {name: "bit", form: form{vd, va, vb}, traits: updates},
	VBif:  {name: "bif", form: form{vd, va, vb}, traits: updates},
	VCnt:  {name: "cnt", form: form{vd, va}},

	VAddv:   {name: "addv", form: form{scalarD, va}},
	VUminv:  {name: "uminv", form: form{scalarD, va}},
	VUmaxv:  {name: "umaxv", form: form{scalarD, va}},
	VUaddlp: {name: "uaddlp", form: form{wideD, va}},
	VSaddlp: {name: "saddlp", form: form{wideD, va}},
	VUadalp: {name: "uadalp", form: form{wideD, va}, traits: updates},
	VSadalp: {name: "sadalp", form: form{wideD, va}, traits: updates},

	VFadd:   {name: "fadd", form: form{vd, va, vb}},
	VFsub:   {name: "fsub", form: form{vd, va, vb}},
	VFmul:   {name: "fmul", form: form{vd, va, vb}},
	VFdiv:   {name: "fdiv", form: form{vd, va, vb}},
	VFneg:   {name: "fneg", form: form{vd, va}},
	VFabs:   {name: "fabs", form: form{vd, va}},
	VFsqrt:  {name: "fsqrt", form: form{vd, va}},
	VScvtf:  {name: "scvtf", form: form{vd, va}},
	VFcvtzs: {name: "fcvtzs", form: form{vd, va}},
	VFcmeq:  {name: "fcmeq", form: form{vd, va, vb}},
	VFcmgt:  {name: "fcmgt", form: form{vd, va, vb}},
	VFcmge:  {name: "fcmge", form: form{vd, va, vb}},

	VLdr: {name: "ldr", form: form{qd, vectorMemory}, traits: Loads, size: 16},
	VLdp: {name: "ldp", form: form{qd, qe, vectorMemory}, traits: Loads | pair, size: 16},
	VStr: {name: "str", form: form{qc, vectorMemory}, traits: Stores, size: 16},
	VStp: {name: "stp", form: form{qc, qb, vectorMemory}, traits: Stores | pair, size: 16},

	Bl:  {name: "bl", form: form{symbol}, traits: Calls},
	Blr: {name: "blr", form: form{ra}, traits: Calls},
	Svc: {name: "svc", form: form{imm}},

	B:         {name: "b", form: form{symbol}},
	Bcond:     {name: "b.", form: form{symbol}, traits: Branches | ReadsFlags},
	Cbz:       {name: "cbz", form: form{ra, symbol}, traits: Branches},
	Cbnz:      {name: "cbnz", form: form{ra, symbol}, traits: Branches},
	Tbz:       {name: "tbz", form: form{ra, imm, symbol}, traits: Branches},
	Tbnz:      {name: "tbnz", form: form{ra, imm, symbol}, traits: Branches},
	Br:        {name: "br", form: form{ra}},
	Ret:       {name: "ret"},
	Udf:       {name: ".inst", form: form{bareImm}},
	JumpTable: {traits: ReadsFlags},
}

// IsPair reports whether op loads or stores two registers.
func (op Op) IsPair() bool { return opcodes[op].traits&pair != 0 }

// Size returns the bytes that each register of a load or a store moves.
func (op Op) Size() int64 { return opcodes[op].size }
