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

: ctrl ( "char" -- char ) char toupper $40 xor state @ if postpone literal then ; immediate
: newline ( -- c-addr u ) s\" \n" ;
: bell ( -- ) #bell emit ;
: backspaces ( n -- ) 0 +do #bs emit loop ;
: typewhite {: addr u -- :} u 0 +do addr i + c@ dup #tab <> if drop bl then emit loop ;

\ Stacks

internal variable stack-bottom variable float-bottom external

: fourth ( a b c d -- a b c d a ) >r third r> swap ;
: 2nip ( a b c d -- c d ) 2swap 2drop ;
: 2tuck ( a b c d -- c d a b c d ) 2swap 2over ;
: sp0 ( -- a-addr ) sp@ depth 1- cells + stack-bottom !  stack-bottom ;
: fp0 ( -- a-addr ) fp@ fdepth floats + float-bottom !  float-bottom ;
: clearstack ( i*x -- ) begin depth while drop repeat ;
: r'@ ( -- x1 ) ( R: x1 x2 -- x1 x2 ) i' ; macro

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
: */modf ( n1 n2 n3 -- rem quot ) */mod ;
: */f ( n1 n2 n3 -- quot ) */ ;
: */mods ( n1 n2 n3 -- rem quot ) >r m* r> sm/rem ;
: */s ( n1 n2 n3 -- quot ) */mods nip ;
: du/mod ( d u -- n u1 ) >r dup 0< r@ and + r> um/mod swap ;
: u= ( u1 u2 -- flag ) = ;
: u<> ( u1 u2 -- flag ) <> ;
: du= ( ud1 ud2 -- flag ) d= ;
: du<> ( ud1 ud2 -- flag ) d<> ;
: ?dnegate ( d1 flag -- d2 ) if dnegate then ;
: log2 ( u -- n ) (clz) 63 swap - ;
: ctz ( x -- u ) dup 1- swap invert and (clz) 64 swap - ;
: pow2? ( u -- flag ) dup dup 1- and 0= swap 0<> and ;
: >pow2 ( u1 -- u2 ) dup 1 u> if 1- log2 2 swap lshift then ;
: rol ( x1 u -- x2 ) 2dup lshift -rot negate rshift or ;
: ror ( x1 u -- x2 ) negate rol ;
: lrol ( x1 u -- x2 ) 31 and swap $ffffffff and $100000001 * swap lshift 32 rshift ;
: lror ( x1 u -- x2 ) negate lrol ;
: wrol ( x1 u -- x2 ) 15 and swap $ffff and $10001 * swap lshift 16 rshift $ffff and ;
: wror ( x1 u -- x2 ) negate wrol ;
: drol ( d1 u -- d2 ) {: d: x u :} x u dlshift  x u negate drshift  rot or -rot or swap ;
: dror ( d1 u -- d2 ) negate drol ;

\ Memory

2 constant /w
4 constant /l
8 constant /x

: c>s ( x -- n ) 56 lshift 56 arshift ;
: w>s ( x -- n ) 48 lshift 48 arshift ;
: l>s ( x -- n ) 32 lshift 32 arshift ;
: x>s ( x -- n ) ;
: c@+ ( c-addr1 -- c-addr2 char ) count ;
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
: cset {: mask addr -- :} addr c@ mask or addr c! ;
: creset {: mask addr -- :} addr c@ mask invert and addr c! ;
: ctoggle {: mask addr -- :} addr c@ mask xor addr c! ;

\ Data space

: *aligned ( addr1 n -- addr2 ) naligned ;
: *align ( n -- ) 0 %align ;
: waligned ( addr1 -- addr2 ) 2 naligned ;
: walign ( -- ) 2 *align ;
: laligned ( addr1 -- addr2 ) 4 naligned ;
: lalign ( -- ) 4 *align ;
: xaligned ( addr1 -- addr2 ) aligned ;
: xalign ( -- ) align ;
: cfaligned ( addr1 -- addr2 ) aligned ;
: cfalign ( -- ) align ;
: maxaligned ( addr1 -- addr2 ) aligned ;
: maxalign ( -- ) align ;
: w, ( x -- ) here 2 allot w! ;
: l, ( x -- ) here 4 allot l! ;
: x, ( x -- ) , ;
: a, ( addr -- ) , ;
: mem, ( addr u -- ) here over allot swap move ;
: string, ( c-addr u -- ) dup c, mem, ;
: s, ( c-addr u -- ) string, align ;
: longstring, ( c-addr u -- ) dup , mem, align ;
: ," ( "text<quote>" -- ) '"' parse s, ;
: save-mem-dict ( addr1 u -- addr2 u ) here -rot tuck mem, ;

\ With one task and no relocation, these are the plain defining words.
: auser ( "name" -- ) variable ;
: uvalue ( "name" -- ) 0 value ;
: udefer ( "name" -- ) defer ;
: user ( "name" -- ) variable ;
: avariable ( "name" -- ) variable ;
: aconstant ( addr "name" -- ) constant ;
: avalue ( addr "name" -- ) value ;
