\ The words that need nothing but primitives.

: [ ( -- ) 0 state ! ; immediate
: ] ( -- ) -1 state ! ;
: noop ( -- ) ;

\ Stacks

: nip ( a b -- b ) swap drop ;
: tuck ( a b -- b a b ) swap over ;
: -rot ( a b c -- c a b ) rot rot ;
: third ( a b c -- a b c a ) 2 pick ;
: 2dup ( a b -- a b a b ) over over ;
: 2drop ( a b -- ) drop drop ;
: 2swap ( a b c d -- c d a b ) 3 roll 3 roll ;
: 2over ( a b c d -- a b c d a b ) 3 pick 3 pick ;

: 2>r ( a b -- ) ( R: -- a b ) swap >r >r ; macro
: 2r> ( -- a b ) ( R: a b -- ) r> r> swap ; macro
: 2r@ ( -- a b ) ( R: a b -- a b ) i' i ; macro
: rdrop ( R: x -- ) r> drop ; macro
: 2rdrop ( R: a b -- ) rdrop rdrop ; macro
: unloop ( R: limit i -- ) rdrop rdrop ; macro

\ Arithmetic

: 1+ ( n1 -- n2 ) 1 + ;
: 1- ( n1 -- n2 ) 1 - ;
: 2* ( n1 -- n2 ) 1 lshift ;
: 2/ ( n1 -- n2 ) 1 arshift ;
: abs ( n -- u ) dup negate max ;
: under+ ( n1 x n2 -- n3 x ) rot + swap ;
: 0= ( x -- flag ) 0 = ;
: 0<> ( x -- flag ) 0 <> ;
: 0< ( n -- flag ) 0 < ;
: 0> ( n -- flag ) 0 > ;
: 0<= ( n -- flag ) 0 <= ;
: 0>= ( n -- flag ) 0 >= ;
: within ( n low high -- flag ) over - -rot - u> ;

\ Memory

: cells ( n1 -- n2 ) 3 lshift ;
: cell+ ( addr1 -- addr2 ) 8 + ;
: chars ( n -- n ) ;
: char+ ( addr1 -- addr2 ) 1 + ;
: floats ( n1 -- n2 ) 3 lshift ;
: float+ ( addr1 -- addr2 ) 8 + ;
: aligned ( addr1 -- addr2 ) 7 + -8 and ;
: faligned ( addr1 -- addr2 ) aligned ;

: +! ( n addr -- ) tuck @ + swap ! ;
: 2@ ( addr -- a b ) dup cell+ @ swap @ ;
: 2! ( a b addr -- ) tuck ! cell+ ! ;
: on ( addr -- ) -1 swap ! ;
: off ( addr -- ) 0 swap ! ;
: erase ( addr u -- ) 0 fill ;
: perform ( i*x addr -- j*x ) @ execute ; transparent

: count ( c-addr -- addr u ) dup 1+ swap c@ ;
: bounds ( addr u -- end addr ) over + swap ;
: /string ( addr1 u1 n -- addr2 u2 ) tuck - -rot + swap ;
: place ( addr u c-addr -- ) 2dup 2>r 1+ swap move 2r> c! ;
: +place ( addr u c-addr -- ) 2dup 2>r count + swap move 2r> tuck c@ + swap c! ;
