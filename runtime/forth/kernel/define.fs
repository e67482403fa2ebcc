\ Data space and the defining words. DP holds HERE, and its limit in the next cell.

: here ( -- addr ) dp @ ;

: allot ( n -- )
  here +  dup [ dp cell+ ] literal @ (region-size) - - (region-size) u> if -8 throw then  dp ! ;

: align ( -- ) here dup aligned dup dp !  over - 32 fill ;
: falign ( -- ) align ;
: , ( x -- ) here 8 allot ! ;
: c, ( char -- ) here 1 allot c! ;
: 2, ( a b -- ) here 16 allot 2! ;
: f, ( F: r -- ) here 8 allot f! ;

\ (KEEP) executes a token now if its operands are known, and else at start-up.
\ So these words can be given a value that only the running program has.

: variable ( "name" -- ) (variable) 0 , ;
: 2variable ( "name" -- ) (variable) 0 0 2, ;
: fvariable ( "name" -- ) variable ;
: buffer: ( u "name" -- ) create ['] allot (keep) ;

: value ( x "name" -- ) ['] @ 8 (value) ['] ! (keep) ; 1 0 promised
: 2value ( a b "name" -- ) ['] 2@ 16 (value) ['] 2! (keep) ; 2 0 promised
: fvalue ( "name" -- ) ( F: r -- ) ['] f@ 8 (value) ['] f! (keep) ;
: constant ( x "name" -- ) value (freeze) ;
: 2constant ( a b "name" -- ) 2value (freeze) ;
: fconstant ( "name" -- ) ( F: r -- ) fvalue (freeze) ;

-1 constant true
0 constant false
32 constant bl
8 constant cell
8 constant float

\ A token is the address of a record, which ir/layout.go describes.

internal

: token>body ( xt -- addr ) 8 + ;
: token>action ( xt -- addr ) 16 + ;
: token>name ( nt -- addr ) 24 + ;
: token>flags ( nt -- addr ) 32 + ;
: token>xt ( nt -- addr ) 40 + ;
: token>compile ( nt -- addr ) 48 + ;
: token>link ( nt -- addr ) 56 + ;

1 constant immediate-flag
2 constant compile-only-flag
4 constant referred-flag
8 constant constant-flag

-2048 constant unset-defer-code
: unset-defer ( -- ) unset-defer-code throw ;

external

: >body ( xt -- addr ) token>body @ ;
: latestxt ( -- xt ) latestnt dup if token>xt @ then ;
: noname ( -- ) 0 0 nextname ;

: defer ( "name" -- ) ['] unset-defer  ['] perform 8 (value) ! ;
: defer@ ( xt1 -- xt2 ) >body @ ;
: defer! ( xt2 xt1 -- ) >body ! ;

: alias ( xt "name" -- ) 0 0 (alias) ;
: interpret/compile: ( interpret-xt compile-xt "name" -- ) 0 (alias) ;

internal

\ What (TO) and (TO,) are to do to the word that they parse.
0 constant to-store
1 constant to-add
2 constant to-fetch
3 constant to-address

external

:noname to-store (to) ;    :noname to-store (to,) ;    2dup interpret/compile: to  interpret/compile: is
:noname to-add (to) ;      :noname to-add (to,) ;      interpret/compile: +to
:noname to-fetch (to) ;    :noname to-fetch (to,) ;    interpret/compile: action-of
:noname to-address (to) ;  :noname to-address (to,) ;  interpret/compile: addr

\ What the return stack's words do when they are interpreted.

internal

256 constant /top-level-stack
create top-level-stack /top-level-stack allot
variable top-level-used

: top-level->r ( x -- )
  top-level-used @ dup /top-level-stack = -5 and throw  tuck top-level-stack + !  cell+ top-level-used ! ;

: top-level-r@ ( -- x ) top-level-used @ dup 0= -6 and throw  cell - top-level-stack + @ ;
: top-level-r> ( -- x ) top-level-r@  cell negate top-level-used +! ;
: top-level-rdrop ( -- ) top-level-r> drop ;
: top-level-2>r ( a b -- ) swap top-level->r top-level->r ;
: top-level-2r> ( -- a b ) top-level-r> top-level-r> swap ;
: top-level-2r@ ( -- a b ) top-level-2r> 2dup top-level-2>r ;

external

\ Programs for Gforth, whose PAD lies in free data space, count on a large one.
internal create pad-area $800000 allot external
pad-area constant pad

\ A program may use all the room that UNUSED has told it of, so the executable must map it.
:runtime (map-data-space) ( -- ) ;
: unused ( -- u ) (map-data-space)  [ dp cell+ ] literal @ here - ;

\ Nothing uses this. It stays for the programs that name it.
variable (room-promised)
