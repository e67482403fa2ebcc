\ The Programming-Tools words that show things, and Gforth's debugging aids. The
\ word set's compiling words are in the kernel.

: ? ( a-addr -- ) @ . ;

variable maxdepth-.s  9 maxdepth-.s !

: .s ( -- )
  depth {: n :}
  '<' emit n 0 .r ." > "
  n maxdepth-.s @ min begin dup 0> while dup pick . 1- repeat drop ;

: ... ( -- ) .s ;
: dec. ( n -- ) .decimal space ;
: dec.r ( n width -- ) base @ {: old :} decimal .r  old base ! ;
: hex. ( u -- ) '$' emit base @ >r hex u. r> base ! ;
: h. ( u -- ) hex. ;

internal

: .hex-bytes {: addr u -- :}
  16 0 do
    i u < if addr i + c@ 0 <<# # # #> type #>> space else 3 spaces then
    i 7 = if ." - " else i 3 and 3 = if space then then
  loop ;

: .printable ( addr u -- ) bounds ?do i c@ dup bl 127 within 0= if drop '.' then emit loop ;

external

: dump ( addr u -- )
  base @ >r hex cr
  begin dup 0> while
    over 8 u.r ." : "  2dup 16 min 2dup .hex-bytes .printable cr  16 /string
  repeat 2drop r> base ! ;

: id. ( nt -- ) name>string type space ;
: .id ( nt -- ) id. ;
: .name ( nt -- ) id. ;

internal

: list-name ( column1 nt -- column2 true )
  name>string rot over + 1+ dup 79 > if cr drop dup 1+ then -rot type space true ;

external

: wordlist-words ( wid -- ) cr 0 ['] list-name rot traverse-wordlist drop ;
: words ( -- ) get-order dup if over wordlist-words then 0 ?do drop loop ;
: vlist ( -- ) words ;

\ Words are machine code by the time they run, so there is no Forth to show.
: see ( "name" -- )
  parse-name find-name dup 0= -13 and throw {: nt :}
  cr ." : " nt id. ." ... ;"
  nt name>compile nip ['] execute = if ."  immediate" then
  ."  \ compiled; `forthc asm --word " nt name>string type ." ` shows its code" cr ;

\ The standard asks for these word lists, and leaves their contents open. They start empty.
vocabulary assembler
vocabulary editor

\ Assertions

variable assert-level  1 assert-level !

internal

: compile-position ( -- ) sourcefilename postpone sliteral sourceline# postpone literal ;
: .position ( c-addr u line -- ) -rot type ':' emit .decimal ':' emit ;

: check-assertion ( flag c-addr u line -- )
  3 pick if 2drop 2drop exit then
  .position ."  failed assertion" 0= abort" assertion failed" ;

: .checkpoint ( c-addr u line -- ) cr .position .s cr ;
: show-checkpoint ( c-addr u line -- ) ['] .checkpoint stderr outfile-execute ;

: assertion ( level -- ) assert-level @ > if postpone ( then ;

external

: assert0( ( -- ) 0 assertion ; immediate
: assert1( ( -- ) 1 assertion ; immediate
: assert2( ( -- ) 2 assertion ; immediate
: assert3( ( -- ) 3 assertion ; immediate
: assert( ( -- ) 1 assertion ; immediate
: ) ( -- ) compile-position postpone check-assertion ; immediate

: ~~ ( -- )
  state @ if compile-position postpone show-checkpoint
  else sourcefilename sourceline# show-checkpoint then ; immediate

internal
: .warning ( c-addr u -- ) [: cr ." warning: " type ;] stderr outfile-execute ;
external

: warning" ( "text<quote>" -- ) ]] if s" .warning then [[ ; compiling
