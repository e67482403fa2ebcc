package isa

// Op names a row of the table of instructions.
type Op uint8

const (
	None  Op = iota // a deleted instruction
	Entry           // gives the word's arguments their registers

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
	Cnt
	Addv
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
	LdrLiteral // from the pool after the routine; through register e if that is far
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

	Bl
	Blr
	Svc

	// These end blocks.
	B
	Bcond
	Cbz
	Cbnz
	Tbz
	Tbnz
	Br
	Ret
	Udf
	JumpTable   // jumps by item a of the table at b, unless the condition sends it to the last successor
	TailCall    // to the symbol
	TailExecute // of the token in x0
	Throw       // the code in x0
	NoReturn    // nothing: the call before it does not return

	opcodeCount
)

// Traits are facts about an instruction that the late passes rely on.
type Traits uint8

const (
	Loads Traits = 1 << iota
	Stores
	Calls // changes x30
	SetsFlags
	ReadsFlags
	Branches // to its block's first successor, or else its second
)

// opcodeInfo is a row of the table of instructions.
//
// Each letter of a form stands for an operand: d e a b c for those registers,
// and the same in capitals for their low halves; o for b with its shift, or else
// imm; m for a memory operand; i for imm; w for width; f for flags; ? for the
// condition; s for the symbol. The rest are in format.go.
type opcodeInfo struct {
	name, form string
	traits     Traits
	Size       int64 // the bytes that each register of a load or a store moves
}

var Opcodes = [opcodeCount]opcodeInfo{
	Mov:    {name: "mov", form: "do"},
	Movk:   {name: "movk", form: "dk"},
	Adrp:   {name: "adrp", form: "ds"},
	AddLow: {name: "add", form: "dal"},
	Add:    {name: "add", form: "dao"},
	Adds:   {name: "adds", form: "dao", traits: SetsFlags},
	Sub:    {name: "sub", form: "dao"},
	Subs:   {name: "subs", form: "dao", traits: SetsFlags},
	Neg:    {name: "neg", form: "do"},
	And:    {name: "and", form: "dao"},
	Ands:   {name: "ands", form: "dao", traits: SetsFlags},
	Orr:    {name: "orr", form: "dao"},
	Eor:    {name: "eor", form: "dao"},
	Bic:    {name: "bic", form: "dao"},
	Orn:    {name: "orn", form: "dao"},
	Eon:    {name: "eon", form: "dao"},
	Mvn:    {name: "mvn", form: "do"},
	Lsl:    {name: "lsl", form: "dao"},
	Lsr:    {name: "lsr", form: "dao"},
	Asr:    {name: "asr", form: "dao"},
	Extr:   {name: "extr", form: "dabi"},
	Ror:    {name: "ror", form: "dai"},
	Ubfx:   {name: "ubfx", form: "daiw"},
	Sbfx:   {name: "sbfx", form: "daiw"},
	Ubfiz:  {name: "ubfiz", form: "daiw"},
	Clz:    {name: "clz", form: "da"},
	Cnt:    {name: "cnt", form: "vu"},
	Addv:   {name: "addv", form: "yu"},
	Mul:    {name: "mul", form: "dab"},
	Madd:   {name: "madd", form: "dabc"},
	Msub:   {name: "msub", form: "dabc"},
	Smulh:  {name: "smulh", form: "dab"},
	Umulh:  {name: "umulh", form: "dab"},
	Sdiv:   {name: "sdiv", form: "dab"},
	Udiv:   {name: "udiv", form: "dab"},

	Cmp:   {name: "cmp", form: "ao", traits: SetsFlags},
	Cmn:   {name: "cmn", form: "ao", traits: SetsFlags},
	Tst:   {name: "tst", form: "ao", traits: SetsFlags},
	Ccmp:  {name: "ccmp", form: "aof?", traits: SetsFlags | ReadsFlags},
	Ccmn:  {name: "ccmn", form: "aof?", traits: SetsFlags | ReadsFlags},
	Csel:  {name: "csel", form: "dab?", traits: ReadsFlags},
	Csinc: {name: "csinc", form: "dab?", traits: ReadsFlags},
	Csinv: {name: "csinv", form: "dab?", traits: ReadsFlags},
	Csneg: {name: "csneg", form: "dab?", traits: ReadsFlags},
	Cset:  {name: "cset", form: "d?", traits: ReadsFlags},
	Csetm: {name: "csetm", form: "d?", traits: ReadsFlags},
	Cinc:  {name: "cinc", form: "da?", traits: ReadsFlags},
	Cneg:  {name: "cneg", form: "da?", traits: ReadsFlags},
	Adc:   {name: "adc", form: "dab", traits: ReadsFlags},
	Sbc:   {name: "sbc", form: "dab", traits: ReadsFlags},

	Fmov:       {name: "fmov", form: "da"},
	FmovImm:    {name: "fmov", form: "dr"},
	Fzero:      {name: "movi", form: "di"},
	LdrLiteral: {name: "ldr", form: "ds"},
	Fadd:       {name: "fadd", form: "dab"},
	Fsub:       {name: "fsub", form: "dab"},
	Fmul:       {name: "fmul", form: "dab"},
	Fdiv:       {name: "fdiv", form: "dab"},
	Fmadd:      {name: "fmadd", form: "dabc"},
	Fmsub:      {name: "fmsub", form: "dabc"},
	Fnmsub:     {name: "fnmsub", form: "dabc"},
	Fnmadd:     {name: "fnmadd", form: "dabc"},
	Fneg:       {name: "fneg", form: "da"},
	Fabd:       {name: "fabd", form: "dab"},
	Fnmul:      {name: "fnmul", form: "dab"},
	Fabs:       {name: "fabs", form: "da"},
	Fsqrt:      {name: "fsqrt", form: "da"},
	Frintm:     {name: "frintm", form: "da"},
	Frintn:     {name: "frintn", form: "da"},
	Frintz:     {name: "frintz", form: "da"},
	Fcmp:       {name: "fcmp", form: "az", traits: SetsFlags},
	Fccmp:      {name: "fccmp", form: "abf?", traits: SetsFlags | ReadsFlags},
	Fcsel:      {name: "fcsel", form: "dab?", traits: ReadsFlags},
	Scvtf:      {name: "scvtf", form: "da"},
	Fcvtzs:     {name: "fcvtzs", form: "da"},
	Fcvtms:     {name: "fcvtms", form: "da"},
	Fcvtns:     {name: "fcvtns", form: "da"},
	FcvtSingle: {name: "fcvt", form: "Da"},
	FcvtDouble: {name: "fcvt", form: "dA"},
	Fmov32:     {name: "fmov", form: "DA"},

	Ldrb: {name: "ldrb", form: "Dm", traits: Loads, Size: 1},
	Ldrh: {name: "ldrh", form: "Dm", traits: Loads, Size: 2},
	Ldrw: {name: "ldr", form: "Dm", traits: Loads, Size: 4},
	Ldr:  {name: "ldr", form: "dm", traits: Loads, Size: 8},
	Ldp:  {name: "ldp", form: "dem", traits: Loads, Size: 8},
	Strb: {name: "strb", form: "Cm", traits: Stores, Size: 1},
	Strh: {name: "strh", form: "Cm", traits: Stores, Size: 2},
	Strw: {name: "str", form: "Cm", traits: Stores, Size: 4},
	Str:  {name: "str", form: "cm", traits: Stores, Size: 8},
	Stp:  {name: "stp", form: "cbm", traits: Stores, Size: 8},

	Bl:  {name: "bl", form: "s", traits: Calls},
	Blr: {name: "blr", form: "a", traits: Calls},
	Svc: {name: "svc", form: "i"},

	B:         {name: "b", form: "s"},
	Bcond:     {name: "b.", form: "s", traits: Branches | ReadsFlags},
	Cbz:       {name: "cbz", form: "as", traits: Branches},
	Cbnz:      {name: "cbnz", form: "as", traits: Branches},
	Tbz:       {name: "tbz", form: "ais", traits: Branches},
	Tbnz:      {name: "tbnz", form: "ais", traits: Branches},
	Br:        {name: "br", form: "a"},
	Ret:       {name: "ret"},
	Udf:       {name: ".inst", form: "n"},
	JumpTable: {traits: ReadsFlags},
}

func (op Op) IsPair() bool { return op == Ldp || op == Stp }
