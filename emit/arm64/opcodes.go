package arm64

// opcode names a row of the table of instructions.
type opcode uint8

const (
	opNone   opcode = iota // a deleted instruction
	opArrive               // gives the word's arguments their registers

	opMov
	opMovk
	opAdrp
	opAddLow
	opAdd
	opAdds
	opSub
	opSubs
	opNeg
	opAnd
	opAnds
	opOrr
	opEor
	opBic
	opOrn
	opEon
	opMvn
	opLsl
	opLsr
	opAsr
	opExtr
	opRor
	opUbfx
	opSbfx
	opUbfiz
	opClz
	opCnt
	opAddv
	opMul
	opMadd
	opMsub
	opSmulh
	opUmulh
	opSdiv
	opUdiv

	opCmp
	opCmn
	opTst
	opCcmp
	opCcmn
	opCsel
	opCsinc
	opCsinv
	opCsneg
	opCset
	opCsetm
	opCinc
	opCneg
	opAdc
	opSbc

	opFmov
	opFmovImm
	opFzero
	opLiteral // from the pool after the routine; through register e if that is far
	opFadd
	opFsub
	opFmul
	opFdiv
	opFmadd
	opFmsub
	opFnmsub
	opFnmadd
	opFneg
	opFabd
	opFnmul
	opFabs
	opFsqrt
	opFrintm
	opFrintn
	opFrintz
	opFcmp
	opFccmp
	opFcsel
	opScvtf
	opFcvtzs
	opFcvtms
	opFcvtns
	opNarrow
	opWiden
	opFmov32

	opLdrb
	opLdrh
	opLdrw
	opLdr
	opLdp
	opStrb
	opStrh
	opStrw
	opStr
	opStp

	opBl
	opBlr
	opSvc

	// These end blocks.
	opB
	opBcond
	opCbz
	opCbnz
	opTbz
	opTbnz
	opBr
	opRet
	opUdf
	opTable       // jumps by item a of the table at b, unless the condition sends it to the last successor
	opTailCall    // to the symbol
	opTailExecute // of the token in x0
	opThrow       // the code in x0
	opStop        // nothing: the call before it does not return

	opcodeCount
)

// traits are facts about an instruction that the late passes rely on.
type traits uint8

const (
	loads traits = 1 << iota
	stores
	calls // changes x30
	setsFlags
	readsFlags
	branches // to its block's first successor, or else its second
)

// opcodeInfo is a row of the table of instructions.
//
// Each letter of a form stands for an operand: d e a b c for those registers,
// and the same in capitals for their low halves; o for b with its shift, or else
// imm; m for a memory operand; i for imm; w for width; f for flags; ? for the
// condition; s for the symbol. The rest are in format.go.
type opcodeInfo struct {
	name, form string
	traits     traits
	size       int64 // the bytes that each register of a load or a store moves
}

var opcodes = [opcodeCount]opcodeInfo{
	opMov:    {name: "mov", form: "do"},
	opMovk:   {name: "movk", form: "dk"},
	opAdrp:   {name: "adrp", form: "ds"},
	opAddLow: {name: "add", form: "dal"},
	opAdd:    {name: "add", form: "dao"},
	opAdds:   {name: "adds", form: "dao", traits: setsFlags},
	opSub:    {name: "sub", form: "dao"},
	opSubs:   {name: "subs", form: "dao", traits: setsFlags},
	opNeg:    {name: "neg", form: "do"},
	opAnd:    {name: "and", form: "dao"},
	opAnds:   {name: "ands", form: "dao", traits: setsFlags},
	opOrr:    {name: "orr", form: "dao"},
	opEor:    {name: "eor", form: "dao"},
	opBic:    {name: "bic", form: "dao"},
	opOrn:    {name: "orn", form: "dao"},
	opEon:    {name: "eon", form: "dao"},
	opMvn:    {name: "mvn", form: "do"},
	opLsl:    {name: "lsl", form: "dao"},
	opLsr:    {name: "lsr", form: "dao"},
	opAsr:    {name: "asr", form: "dao"},
	opExtr:   {name: "extr", form: "dabi"},
	opRor:    {name: "ror", form: "dai"},
	opUbfx:   {name: "ubfx", form: "daiw"},
	opSbfx:   {name: "sbfx", form: "daiw"},
	opUbfiz:  {name: "ubfiz", form: "daiw"},
	opClz:    {name: "clz", form: "da"},
	opCnt:    {name: "cnt", form: "vu"},
	opAddv:   {name: "addv", form: "yu"},
	opMul:    {name: "mul", form: "dab"},
	opMadd:   {name: "madd", form: "dabc"},
	opMsub:   {name: "msub", form: "dabc"},
	opSmulh:  {name: "smulh", form: "dab"},
	opUmulh:  {name: "umulh", form: "dab"},
	opSdiv:   {name: "sdiv", form: "dab"},
	opUdiv:   {name: "udiv", form: "dab"},

	opCmp:   {name: "cmp", form: "ao", traits: setsFlags},
	opCmn:   {name: "cmn", form: "ao", traits: setsFlags},
	opTst:   {name: "tst", form: "ao", traits: setsFlags},
	opCcmp:  {name: "ccmp", form: "aof?", traits: setsFlags | readsFlags},
	opCcmn:  {name: "ccmn", form: "aof?", traits: setsFlags | readsFlags},
	opCsel:  {name: "csel", form: "dab?", traits: readsFlags},
	opCsinc: {name: "csinc", form: "dab?", traits: readsFlags},
	opCsinv: {name: "csinv", form: "dab?", traits: readsFlags},
	opCsneg: {name: "csneg", form: "dab?", traits: readsFlags},
	opCset:  {name: "cset", form: "d?", traits: readsFlags},
	opCsetm: {name: "csetm", form: "d?", traits: readsFlags},
	opCinc:  {name: "cinc", form: "da?", traits: readsFlags},
	opCneg:  {name: "cneg", form: "da?", traits: readsFlags},
	opAdc:   {name: "adc", form: "dab", traits: readsFlags},
	opSbc:   {name: "sbc", form: "dab", traits: readsFlags},

	opFmov:    {name: "fmov", form: "da"},
	opFmovImm: {name: "fmov", form: "dr"},
	opFzero:   {name: "movi", form: "di"},
	opLiteral: {name: "ldr", form: "ds"},
	opFadd:    {name: "fadd", form: "dab"},
	opFsub:    {name: "fsub", form: "dab"},
	opFmul:    {name: "fmul", form: "dab"},
	opFdiv:    {name: "fdiv", form: "dab"},
	opFmadd:   {name: "fmadd", form: "dabc"},
	opFmsub:   {name: "fmsub", form: "dabc"},
	opFnmsub:  {name: "fnmsub", form: "dabc"},
	opFnmadd:  {name: "fnmadd", form: "dabc"},
	opFneg:    {name: "fneg", form: "da"},
	opFabd:    {name: "fabd", form: "dab"},
	opFnmul:   {name: "fnmul", form: "dab"},
	opFabs:    {name: "fabs", form: "da"},
	opFsqrt:   {name: "fsqrt", form: "da"},
	opFrintm:  {name: "frintm", form: "da"},
	opFrintn:  {name: "frintn", form: "da"},
	opFrintz:  {name: "frintz", form: "da"},
	opFcmp:    {name: "fcmp", form: "az", traits: setsFlags},
	opFccmp:   {name: "fccmp", form: "abf?", traits: setsFlags | readsFlags},
	opFcsel:   {name: "fcsel", form: "dab?", traits: readsFlags},
	opScvtf:   {name: "scvtf", form: "da"},
	opFcvtzs:  {name: "fcvtzs", form: "da"},
	opFcvtms:  {name: "fcvtms", form: "da"},
	opFcvtns:  {name: "fcvtns", form: "da"},
	opNarrow:  {name: "fcvt", form: "Da"},
	opWiden:   {name: "fcvt", form: "dA"},
	opFmov32:  {name: "fmov", form: "DA"},

	opLdrb: {name: "ldrb", form: "Dm", traits: loads, size: 1},
	opLdrh: {name: "ldrh", form: "Dm", traits: loads, size: 2},
	opLdrw: {name: "ldr", form: "Dm", traits: loads, size: 4},
	opLdr:  {name: "ldr", form: "dm", traits: loads, size: 8},
	opLdp:  {name: "ldp", form: "dem", traits: loads, size: 8},
	opStrb: {name: "strb", form: "Cm", traits: stores, size: 1},
	opStrh: {name: "strh", form: "Cm", traits: stores, size: 2},
	opStrw: {name: "str", form: "Cm", traits: stores, size: 4},
	opStr:  {name: "str", form: "cm", traits: stores, size: 8},
	opStp:  {name: "stp", form: "cbm", traits: stores, size: 8},

	opBl:  {name: "bl", form: "s", traits: calls},
	opBlr: {name: "blr", form: "a", traits: calls},
	opSvc: {name: "svc", form: "i"},

	opB:     {name: "b", form: "s"},
	opBcond: {name: "b.", form: "s", traits: branches | readsFlags},
	opCbz:   {name: "cbz", form: "as", traits: branches},
	opCbnz:  {name: "cbnz", form: "as", traits: branches},
	opTbz:   {name: "tbz", form: "ais", traits: branches},
	opTbnz:  {name: "tbnz", form: "ais", traits: branches},
	opBr:    {name: "br", form: "a"},
	opRet:   {name: "ret"},
	opUdf:   {name: ".inst", form: "n"},
	opTable: {traits: readsFlags},
}

func (op opcode) isPair() bool { return op == opLdp || op == opStp }
