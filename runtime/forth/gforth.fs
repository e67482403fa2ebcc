\ Gforth's small words that belong to no word set.

\ Characters

4 constant #eof
7 constant #bell
8 constant #bs
9 constant #tab
10 constant #lf
12 constant #ff
13 constant #cr
27 constant #esc
127 constant #del
0 constant nil

: newline ( -- c-addr u ) s\" \n" ;
: bell ( -- ) #bell emit ;
: backspaces ( n -- ) 0 +do #bs emit loop ;
: typewhite ( c-addr u -- ) 0 max bounds ?do i c@ #tab = if #tab else bl then emit loop ;

\ Stacks

: fourth ( a b c d -- a b c d a ) >r third r> swap ;
: 2nip ( a b c d -- c d ) 2swap 2drop ;
: 2tuck ( a b c d -- c d a b c d ) 2swap 2over ;
: clearstack ( i*x -- ) begin depth while drop repeat ;
: fclearstack ( F: i*r -- ) begin fdepth while fdrop repeat ;
: clearstacks ( i*x -- ) ( F: j*r -- ) clearstack fclearstack ;

\ Arithmetic and bits

: sgn ( n -- -1|0|1 ) dup 0< swap 0> - ;
: select ( x1 x2 flag -- x ) if drop else nip then ;
: mux ( x1 x2 mask -- x ) >r tuck xor r> and xor ;
: u/mod ( u1 u2 -- rem quot ) dup 0= -10 and throw  2dup (udiv) dup >r * - r> ;
: u/ ( u1 u2 -- quot ) u/mod nip ;
: umod ( u1 u2 -- rem ) u/mod drop ;
: /mods ( n1 n2 -- rem quot ) dup 0= -10 and throw  2dup (sdiv) dup >r * - r> ;
: /s ( n1 n2 -- quot ) /mods nip ;
: mods ( n1 n2 -- rem ) /mods drop ;
: /modf ( n1 n2 -- rem quot ) /mod ;
: /f ( n1 n2 -- quot ) / ;
: modf ( n1 n2 -- rem ) mod ;
: u*/mod ( u1 u2 u3 -- rem quot ) >r um* r> um/mod ;
: u*/ ( u1 u2 u3 -- quot ) u*/mod nip ;
: log2 ( u -- n ) (clz) 63 swap - ;
: ctz ( x -- u ) dup 1- swap invert and (clz) 64 swap - ;
: pow2? ( u -- flag ) dup dup 1- and 0= swap 0<> and ;
: >pow2 ( u1 -- u2 ) dup 1 u> if 1- log2 2 swap lshift then ;
: rol ( x1 u -- x2 ) 2dup lshift -rot negate rshift or ;
: ror ( x1 u -- x2 ) negate rol ;
: lrol ( x1 u -- x2 ) 31 and swap $ffffffff and $100000001 * swap lshift 32 rshift ;
: lror ( x1 u -- x2 ) negate lrol ;

\ Memory

2 constant /w
4 constant /l
8 constant /x

: c>s ( x -- n ) 56 lshift 56 arshift ;
: w>s ( x -- n ) 48 lshift 48 arshift ;
: l>s ( x -- n ) 32 lshift 32 arshift ;
: uw@ ( addr -- u ) w@ ;
: ul@ ( addr -- u ) l@ ;
: sw@ ( addr -- n ) w@ w>s ;
: sl@ ( addr -- n ) l@ l>s ;
: x@ ( addr -- x ) @ ;
: x! ( x addr -- ) ! ;
: wbe ( u1 -- u2 ) dup 8 rshift $ff and swap $ff and 8 lshift or ;
: lbe ( u1 -- u2 ) dup 16 rshift wbe swap wbe 16 lshift or ;
: xbe ( u1 -- u2 ) dup 32 rshift lbe swap lbe 32 lshift or ;
: wle ( u1 -- u2 ) $ffff and ;
: lle ( u1 -- u2 ) $ffffffff and ;
: xle ( u1 -- u2 ) ;
: char- ( c-addr1 -- c-addr2 ) 1- ;
: cell- ( addr1 -- addr2 ) cell - ;
: cell/ ( n1 -- n2 ) 3 arshift ;
: th ( addr1 u -- addr2 ) cells + ;
: th@ ( addr u -- x ) th @ ;
: th! ( x addr u -- ) th ! ;
: !@ ( x1 addr -- x2 ) dup @ -rot ! ;
: +!@ ( n addr -- x ) dup @ -rot +! ;
: cset ( mask c-addr -- ) tuck c@ or swap c! ;
: creset ( mask c-addr -- ) swap invert over c@ and swap c! ;
: ctoggle ( mask c-addr -- ) tuck c@ xor swap c! ;

\ Data space

: maxaligned ( addr1 -- addr2 ) aligned ;
: maxalign ( -- ) align ;
: w, ( x -- ) here 2 allot w! ;
: l, ( x -- ) here 4 allot l! ;
: x, ( x -- ) , ;
: a, ( addr -- ) , ;
: mem, ( addr u -- ) here over allot swap move ;
: string, ( c-addr u -- ) dup c, mem, ;
: ," ( "text<quote>" -- ) '"' parse string, align ;
: save-mem-dict ( addr1 u -- addr2 u ) here -rot tuck mem, ;

\ With one task and no relocation, these are the plain defining words.
: user ( "name" -- ) variable ;
: avariable ( "name" -- ) variable ;
: aconstant ( addr "name" -- ) constant ;
: avalue ( addr "name" -- ) value ;

\ Numbers in text

: digit? ( char -- n true | false )
  toupper dup 'A' >= if 'A' - 10 + else '0' - dup 9 u> or then
  dup base @ u< dup 0= if nip then ;

internal

: prefix>base ( char -- base|0 )
  case '$' of 16 endof '#' of 10 endof '&' of 10 endof '%' of 2 endof 0 swap endcase ;

: take-base ( c-addr1 u1 -- c-addr2 u2 )
  2dup s" 0x" capsstring-prefix? base @ 34 < and if hex 2 /string exit then
  2dup first-char prefix>base ?dup if base ! 1 /string then ;

external

: s>number? ( c-addr u -- d flag )
  base @ >r
  '-' skip-char? >r take-base '-' skip-char? r> or {: negative? :}
  dup 0<> {: digits? :}
  0 0 2swap begin >number 2dup first-char '.' = while 1 /string repeat
  nip 0= digits? and  r> base !
  negative? if >r dnegate r> then ;

: s>unumber? ( c-addr u -- ud flag ) 2dup '-' scan nip 0= >r s>number? r> and ;
: s>number ( c-addr u -- d ) s>number? drop ;
: convert ( ud1 c-addr1 -- ud2 c-addr2 ) 1+ -1 1 rshift >number drop ;

\ Compiling and the dictionary

variable warnings  warnings on

: parse-word ( "name" -- c-addr u ) parse-name ;
: name ( "name" -- c-addr u ) parse-name ;
: name>int ( nt -- xt ) name>interpret ;
: name>comp ( nt -- x xt ) name>compile ;
: lastxt ( -- xt ) latestxt ;
: comp' ( "name" -- x xt ) parse-name find-name dup 0= -13 and throw name>compile ;
: [comp'] ( "name" -- ) comp' postpone 2literal ; immediate
: postpone, ( x xt -- ) swap postpone literal compile, ;
: lit, ( x -- ) postpone literal ;
: aliteral ( addr -- ) postpone literal ; immediate
: [is] ( "name" -- ) postpone is ; immediate
: what's ( "name" -- ) postpone action-of ; immediate
: defers ( "name" -- ) ' defer@ compile, ; immediate
: ?exit ( -- ) postpone if postpone exit postpone then ; immediate
: ?leave ( -- ) postpone if postpone leave postpone then ; immediate
: ?dup-if ( -- orig ) postpone ?dup postpone if ; immediate
: ?dup-0=-if ( -- orig ) postpone ?dup postpone 0= postpone if ; immediate
: .\" ( "text<quote>" -- ) postpone s\" state @ if postpone type else type then ; immediate
: \g ( "text" -- ) postpone \ ; immediate
: \\\ ( "text" -- ) begin postpone \ refill 0= until ; immediate
: [ifdef] ( "name" -- ) postpone [defined] postpone [if] ; immediate
: [ifundef] ( "name" -- ) postpone [undefined] postpone [if] ; immediate
: [endif] ( -- ) ; immediate
synonym needs require
