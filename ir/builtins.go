package ir

import (
	"slices"
	"strings"
)

// Builtin is a word of the Forth library that Go code knows by name. Only this
// file can make one, and a test checks that the library defines each, so that
// renaming a word in Forth cannot break the compiler in silence.
//
// Go code spells only the words that it defines itself (the primitives and the
// hooks), and the delimiters of the forms that it parses.
type Builtin struct{ name string }

// Words whose calls the analyses understand.
var (
	LibThrow        = builtin("throw")
	LibRunExitHooks = builtin("run-exit-hooks")
	LibQuestionDup  = builtin("?dup")
	LibZeroEquals   = builtin("0=")
	LibTwoDrop      = builtin("2drop")
	LibDeferFetch   = builtin("defer@")
	LibDeferStore   = builtin("defer!")
	LibCreate       = builtin("create")
	LibQuit         = builtin("quit")
	LibBye          = builtin("bye")
	LibExit         = builtin("exit")
	LibRunThread    = builtin("run-thread")
)

// Words that access the address on top of the stack. TO, LITERAL and locals compile them.
var (
	LibFetch        = builtin("@")
	LibStore        = builtin("!")
	LibPlusStore    = builtin("+!")
	LibCFetch       = builtin("c@")
	LibCStore       = builtin("c!")
	LibTwoFetch     = builtin("2@")
	LibTwoStore     = builtin("2!")
	LibTwoPlusStore = builtin("(2+!)")
	LibFFetch       = builtin("f@")
	LibFStore       = builtin("f!")
	LibFPlusStore   = builtin("f+!")
	LibZFetch       = builtin("z@")
	LibZStore       = builtin("z!")
	LibOn           = builtin("on")
	LibOff          = builtin("off")
	LibQuestion     = builtin("?")
)

// Words that may change a file: at once, or by opening it and then writing.
var (
	LibCreateFile = builtin("create-file")
	LibDeleteFile = builtin("delete-file")
	LibRenameFile = builtin("rename-file")
	LibSpawn      = builtin("spawn")
	LibOpenFile   = builtin("open-file")
	LibWriteFile  = builtin("write-file")
	LibEmitFile   = builtin("emit-file")
	LibResizeFile = builtin("resize-file")
	LibReadOnly   = builtin("r/o")
	LibBin        = builtin("bin")
)

// The additions that +TO compiles for locals.
var (
	LibPlus  = builtin("+")
	LibDPlus = builtin("d+")
	LibFPlus = builtin("f+")
	LibZPlus = builtin("z+")
)

// Words that POSTPONE, ]] and DOES> compile.
var (
	LibCompileComma = builtin("compile,")
	LibLiteral      = builtin("literal")
	LibTwoLiteral   = builtin("2literal")
	LibFLiteral     = builtin("fliteral")
	LibSetDoes      = builtin("set-does>")
)

// The actions of closure tokens.
var (
	LibExecute = builtin("execute") // of a synonym
	LibNoop    = builtin("noop")    // of a word made by CREATE
	LibPerform = builtin("perform") // of a deferred word
)

// Words that move items to the return stack, and their stand-ins in top-level code, which has none.
var (
	LibToR               = builtin(">r")
	LibFromR             = builtin("r>")
	LibRFetch            = builtin("r@")
	LibRDrop             = builtin("rdrop")
	LibTwoToR            = builtin("2>r")
	LibTwoFromR          = builtin("2r>")
	LibTwoRFetch         = builtin("2r@")
	LibTopLevelToR       = builtin("top-level->r")
	LibTopLevelFromR     = builtin("top-level-r>")
	LibTopLevelRFetch    = builtin("top-level-r@")
	LibTopLevelRDrop     = builtin("top-level-rdrop")
	LibTopLevelTwoToR    = builtin("top-level-2>r")
	LibTopLevelTwoFromR  = builtin("top-level-2r>")
	LibTopLevelTwoRFetch = builtin("top-level-2r@")
)

// The words of the Root vocabulary.
var (
	LibSetOrder      = builtin("set-order")
	LibForthWordlist = builtin("forth-wordlist")
	LibForth         = builtin("forth")
	LibOrder         = builtin("order")
	LibWords         = builtin("words")
)

// Words that start-up code calls, or that the compiler runs.
var (
	LibStdoutType  = builtin("(stdout-type)")
	LibExitProcess = builtin("(bye)")
	LibUncaught    = builtin("(uncaught)")
	LibErrorText   = builtin("(error-text)")
	LibErasePages  = builtin("(erase-pages)")
	LibFileDiffers = builtin("(file-differs?)")
	LibCheckFailed = builtin("(check-failed)")
	LibSaveMem     = builtin("save-mem")
	LibAlign       = builtin("align")
	LibHere        = builtin("here")
)

// The library's state that the compiler looks at.
var (
	LibContext        = builtin("context")
	LibNumTib         = builtin("#tib")
	LibBase           = builtin("base")
	LibHeapTop        = builtin("(heap-top)")
	LibRound          = builtin("(round)")
	LibSourceFile     = builtin("(source-file)")
	LibOutfileID      = builtin("outfile-id")
	LibStdoutFile     = builtin("stdout-file")
	LibRedirectedType = builtin("(redirected-type)") // what TYPE calls if those two differ
)

// The hand-over to the run-time interpreter. Only a library that includes it has these.
var (
	LibResume       = builtin("(resume)")
	LibRunEntry     = builtin("(run-entry)")
	LibHandedOver   = builtin("(handed-over)")
	LibEntryName    = builtin("(entry-name)")
	LibLastPlace    = builtin("(last-place)")
	LibKnownFiles   = builtin("(known-files)")
	LibLibraryFiles = builtin("(library-files)")
	LibStamps       = builtin("(stamps)")
	LibBuiltNames   = builtin("(built-names)")
	LibNumBuilt     = builtin("(#built)")
	LibNumNames     = builtin("(#names)")
	LibNumLibrary   = builtin("(#library)")
	LibLatest       = builtin("(latest)")
	LibLatestNT     = builtin("(latestnt)")
	LibForwardFlag  = builtin("forward-flag")
	LibTwinFlag     = builtin("twin-flag")
	LibConverse     = builtin("converse")
)

// A use of the run-time interpreter after which compiled code goes on, and the checks that allow that.
var (
	LibCatchUp      = builtin("(catch-up)")
	LibEnterText    = builtin("(enter-text)")
	LibLeftPlace    = builtin("(left-place?)")
	LibReadOn       = builtin("(read-on)")
	LibBeginUse     = builtin("(begin-use)")
	LibEndUse       = builtin("(end-use)")
	LibGivenName    = builtin("given-name")
	LibUpset        = builtin("(upset)")
	LibAssumed      = builtin("(assumed)")
	LibTokensKey    = builtin("tokens-key")
	LibAddressesKey = builtin("addresses-key")
	LibMainKey      = builtin("main-key")
	LibFileKey      = builtin("file-key")
)

// Words that the compiler recognizes in text that it does not interpret, as when it looks ahead or skips a
// faulty definition.
var (
	LibColon            = builtin(":")
	LibTick             = builtin("'")
	LibBracketTick      = builtin("[']")
	LibChar             = builtin("char")
	LibBracketChar      = builtin("[char]")
	LibPostpone         = builtin("postpone")
	LibBracketCompile   = builtin("[compile]")
	LibBracketDefined   = builtin("[defined]")
	LibBracketUndefined = builtin("[undefined]")
	LibBracketIf        = builtin("[if]")
	LibBracketElse      = builtin("[else]")
	LibBracketThen      = builtin("[then]")
	LibBracketEndif     = builtin("[endif]")
	LibBackslashG       = builtin(`\g`)
	LibDotParen         = builtin(".(")
	LibInclude          = builtin("include")
	LibIncluded         = builtin("included")
	LibRequire          = builtin("require")
	LibRequired         = builtin("required")
	LibNeeds            = builtin("needs")
)

// Words that open a control structure, for the message that says what would close it.
var (
	LibOf         = builtin("of")
	LibQuestionOf = builtin("?of")
	LibWhile      = builtin("while")
)

var builtins []Builtin

func builtin(name string) Builtin {
	builtins = append(builtins, Builtin{name})
	return Builtin{name}
}

// Builtins returns them all.
func Builtins() []Builtin { return slices.Clone(builtins) }

// String returns b's name in Forth.
func (b Builtin) String() string { return b.name }

// Is reports whether w is that word of the library.
func (w *Word) Is(b Builtin) bool { return w.Library && strings.EqualFold(w.Name, b.name) }

// Calls reports whether in calls that word of the library.
func (in Instr) Calls(b Builtin) bool { return in.Op == Call && in.Callee.Is(b) }
