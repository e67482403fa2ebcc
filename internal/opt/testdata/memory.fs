\ Constant cells, forwarding, dead stores, promotion in loops, and address locals.

variable total  variable count  create unread 0 ,  variable shared
7 value limit
create cells-a 64 cells allot  create cells-b 64 cells allot
: field ( n "name" -- ) create , does> @ + ;
24 field .third
: peek ( addr -- x ) @ ; noinline
: bump ( -- ) 1 count +! ; noinline
: pointer ( x -- addr ) 1 and if shared else cells-a then ; noinline

: never-written ( x y -- n ) + .third limit * ;  \ want load=0
: never-read ( x y -- n ) unread ! ;  \ want store=0
: stored-then-loaded ( x y -- n ) total ! total @ + ;  \ want load=0
: overwritten ( x y -- n ) total ! total ! total @ ;  \ want store=1
: narrow ( x y -- n ) cells-a c! cells-a c@ + ;  \ want load8=0 and=1
: partly-overwritten ( x y -- n ) cells-a ! cells-a 1+ c! cells-a @ ;  \ want load=1
: across-a-join ( x y -- n ) if total ! bump else 1+ total ! then total @ ;  \ want load=0
: changed-by-a-call ( x y -- n ) count ! bump count @ + ;  \ want load=1
: private-and-pointer ( x y -- n ) dup total ! swap pointer ! total @ ;  \ want load=0
: shared-and-pointer ( x y -- n ) dup shared ! 1+ swap pointer ! shared @ ;  \ want load=1
: two-arrays {: x y -- n :} x y 7 and cells cells-a + ! y x 7 and cells cells-b + ! y 7 and cells cells-a + @ ;  \ want load=0
: one-array {: x y -- n :} x y 7 and cells cells-a + ! y x 7 and cells cells-a + ! y 7 and cells cells-a + @ ;  \ want load=1

\ An address that folding carries into another object must not be taken for one in that object.
create near 4 cells allot  create far 16 cells allot
: strays {: x y -- n :} x near ! y  far near - negate far + y 0= 0= 1+ 8 * + ! near @ ;

: summed ( x y -- n ) 63 and 0 ?do dup i * total +! loop drop total @ ;  \ want loop:load=0 loop:store=0
: beside-a-call ( x y -- n ) 63 and 0 ?do dup total +! bump loop drop total @ ;  \ want loop:load=0 loop:store=0
: seen-by-a-call ( x y -- n ) 63 and 0 ?do dup count +! bump loop drop count @ ;  \ want loop:load=1 loop:store=1
: through-a-pointer {: x y -- n :} x pointer {: p :} y 63 and 0 ?do i shared +! 1 p +! loop shared @ ;

\ A catcher must find the count as the fault left it.
variable steps
: walk ( addr -- ) begin 1 steps +! @ again ;  \ want loop:load=1 loop:store=1
create links 0 , links , links cell+ ,
: faults ( x y -- n ) + 1 and 1+ cells links + ['] walk catch nip steps @ + ;  \ want catch=1
: give-up ( n -- ) 0 begin 1 steps +! 1+ 2dup = if 5 throw then again ;  \ want loop:load=0 loop:store=0
: throws ( x y -- n ) + 7 and 1+ ['] give-up catch nip steps @ + ;  \ want catch=1

: address-local ( x y -- n ) {: w^ a w^ b :} b @ a +! 1 a 1+ c! a @ ;  \ want slot=0 load=0 store=0
: escaping-local ( x y -- n ) {: w^ a w^ b :} a peek b @ + ;  \ want slot=1 store=1 load=0

create records 9 3 * cells allot
: record ( i -- addr ) 7 and 3 cells * records + ;
: other-field {: x y -- n :} y x record ! x y record cell+ ! x record @ ;  \ want load=0
: same-field {: x y -- n :} y x record ! x y record 3 cells + 1+ c! x record @ ;  \ want load=1

\ The dimensions ahead of an array's items are constant, unless an index may be negative.
: matrix ( rows columns "name" -- ) create dup , * cells allot does> >r swap r@ @ * + cells r> + cell+ ;
9 9 matrix safe  9 9 matrix unsafe
: fixed-header {: x y -- n :} y 7 and 1+ 0 do x i 0 safe ! loop 2 0 safe @ ;  \ want load=1
: moving-header {: x y -- n :} 5 1 1 unsafe ! x 7 and 0 y 1 and 1- unsafe ! 1 1 unsafe @ ;
9 9 matrix reachable
: reached-header {: x y -- n :} 5 1 1 reachable ! x 7 and 0 y 1 and 1- reachable ! 1 1 reachable @ 0 0 reachable cell - peek + ;

\ No token can run after an uncaught fault, so the store waits although the load may fault.
variable tally
: add-to-tally ( n -- ) tally +! ;
create actions ' add-to-tally ,
: has-token ( x y -- n ) actions argc @ 1- + @ execute tally @ + ;
: beside-a-pointer {: x y -- n :} y 7 and 0 ?do x i + pointer @ tally +! loop tally @ ;  \ want loop:store=0

9 9 matrix unbounded
: any-count {: x y -- n :} y 7 and argc @ * 0 ?do x i 1 unbounded ! loop 2 1 unbounded @ ;  \ want loop:load=0

fvariable float-total
: as-bits {: x y -- n :} y 7 and 0 ?do x i + s>f float-total f@ f+ float-total f! float-total @ to x loop x ;  \ want loop:fload=0 loop:load=0
: float-local ( x y -- n ) s>f {: f^ r :} s>f r f@ f- r f! r @ ;  \ want slot=0

\ A word that a caught word calls, or executes, is caught too.
variable hops
: hop ( addr -- ) begin 1 hops +! @ again ; noinline  \ want loop:store=1
: hop-twice ( addr -- ) dup if hop then hop ;
: caught-further-up ( x y -- n ) + 1 and 1+ cells links + ['] hop-twice argc @ 1- + catch nip hops @ + ;  \ want catch=1

: overwritten-in-a-loop {: x y -- n :} x pointer {: p :} 5 shared ! 0 y 7 and 0 ?do shared @ + i p ! loop ;
