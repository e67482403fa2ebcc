\ Paths that leave different depths.

: sign# ( n -- n ) dup 0< if drop -1 else 1 then ;  \ warning: branches of sign# that meet here differ by 1 item
: uses-sign ( n -- ) sign# . ;
: bare if 1 2 then ;                                \ warning: differ by 2 items
: leaks ( -- ) 10 0 do i loop ;                     \ warning: loop in leaks leaves 1 item more
: eats ( -- ) begin drop dup until ;                \ warning: loop in eats leaves 1 item fewer
: early ( n -- ) dup 0< if exit then . ;            \ warning: early leaves 1 item fewer here than at another exit
: floats ( flag -- ) ( F: -- r ) if 1e then ;       \ warning: differ by 1 float

: says-so ( n -- n true | false ) dup if true then ;
: says-any ( n -- i*x ) 0 ?do i loop ;
: says-dots ( n -- x1 .. xn ) 0 ?do i loop ;
: says-loosely \ n -- x1 ... xn
  0 ?do i loop ;
: asks ( n -- ) ?dup if . then ;
: asks-not ( n -- n ) ?dup 0= if 1 then ;
: counts ( n -- ) begin ?dup while 1- repeat ;
: throws ( n -- ) dup 0< if -24 throw then drop ;
: rethrows ( n -- ) dup if throw then drop ;
: aborts ( n -- ) dup 0< if true abort" negative" else drop then ;
: makes-up ( flag -- ) dup if 1 swap then if drop then ;
: there-and-back ( -- ) 3 0 do i loop 3 0 do . loop ;
: counted ( -- a b c ) 3 0 do i loop ;
: table create 0 do , loop ;
: lookup ( n -- x true | false ) dup if true else drop false then ;
: uncommented dup if true else drop false then ;
: hides ( n -- flag ) dup if true else drop false then ;  \ warning: differ by 1 item
: looks-up ( n -- x ) lookup 0= if 0 then ;
: looks-up-badly ( n -- ) lookup if 1+ then ;       \ warning: differ by 1 item
: catches ( n -- ) ['] throws catch if drop then ;

\ The return stack. None of these words is used, so none is an error.

: keeps ( x -- ) >r ;                               \ warning: keeps ends with items of its own
: forgets 9 0 do i if exit then loop ;              \ warning: without UNLOOP
: reaches r@ ;                                      \ warning: reaches its return address
: one-way ( x flag -- ) if >r else drop then ;      \ warning: differ by 1 return-stack item
: two-ways ( x flag -- x ) dup if swap >r then if r> then ;
: save ( x -- ) r> swap >r >r ;
: saves ( x -- x ) save r> ;
: leaves ( flag -- ) if rdrop then ;

\ Results.

: half-set <: a -- sum count :> a to sum ;          \ warning: result count of half-set is never set
: all-set <: a -- sum count :> a to sum 1 to count ;
: only-comment <: a -- sum :> a ;
: slots { a -- x y } a @ x ! }                      \ warning: result y of slots is never set
