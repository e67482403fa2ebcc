package ir

// The address space. Everything that the compiler can know the address of is
// at a fixed place, so addresses stored at build time hold at run time. It all
// fits in 39 bits, the least that ARM64 Linux gives a process, and stays below
// where qemu puts its own mappings. Machine code lies below TokenBase.
const (
	TokenBase   = 0x0800_0000 // the records of execution tokens
	TextBase    = 0x1000_0000 // strings, names and source lines
	CellsBase   = 0x3000_0000 // the system's variables, word lists, and the library's values
	LibraryBase = 0x3f00_0000 // the library's variables and buffers
	DataBase    = 0x4000_0000 // data space: one region, and another each time that HERE is unknown
	RegionSize  = 0x4100_0000 // 1 GiB and a little
	StackBase   = 0x1d_0000_0000
	ArenaBase   = 0x1e_0000_0000 // what shaping words ALLOCATE while the heap's state is unknown
	HeapBase    = 0x20_0000_0000 // the heap, which the library maps as it grows
	HeapEnd     = 0x50_0000_0000
	ImageBase   = HeapEnd // where a large data image lies while start-up unpacks it
	MaxImage    = 1 << 30
)

// AreaOf returns the start of the area that addr is in. Each region of data space is an area.
func AreaOf(addr uint64) uint64 {
	for _, base := range [...]uint64{HeapBase, ArenaBase, StackBase, DataBase, LibraryBase, CellsBase, TextBase} {
		if base == DataBase && addr >= base {
			return addr - (addr-base)%RegionSize
		} else if addr >= base {
			return base
		}
	}
	return TokenBase
}

// The fields of a token's record. An execution token and a name token are both
// the address of such a record.
const (
	TokenCode    = 0  // the machine code that EXECUTE calls; 0 in a dropped word
	TokenBody    = 8  // what >BODY gives, and a closure pushes
	TokenAction  = 16 // the token that a closure then executes
	TokenName    = 24 // the address of the name, after a cell with its length; or 0
	TokenFlags   = 32
	TokenXT      = 40 // the name's execution token, which differs in a synonym
	TokenCompile = 48 // the token of its compilation semantics, if they are special; or 0
	TokenLink    = 56 // free for the run-time dictionary
	TokenSize    = 64
)

// The THROW codes of faults that the machine detects.
const (
	StackOverflow   = -3
	StackUnderflow  = -4
	ReturnOverflow  = -5
	ReturnUnderflow = -6
	InvalidAddress  = -9
	FloatOverflow   = -44
	FloatUnderflow  = -45
	LocalsOverflow  = -4000
)

// OutOfReach is the THROW code of a word that is run by its token, and works on
// a part of the return stack that its caller cannot give it.
const OutOfReach = -4001
