\ Comments that disagree with the code.

: area ( w h -- a ) * dup ;                         \ warning: area leaves 1 item more
: twice-area ( w h -- a ) area 2* ;
: lose ( a b -- c ) 2drop ;                         \ warning: lose leaves 1 item fewer
: greedy ( a -- b ) + ;                             \ warning: greedy takes 2 items, which is more
: peek ( -- ) dup . ;                               \ warning: peek takes 1 item, which
: mean {: a b -- m :} a b + 2 / a ;                 \ warning: mean leaves 1 item more
: braces { a b -- } a ;                             \ warning: braces leaves 1 item more
: typed {: d: x f: y -- f: z :} x y ;               \ warning: typed leaves 2 items more
: halve ( -- ) ( F: r -- r ) fdup f+ fdup ;         \ warning: halve leaves 1 float more
: only-floats ( F: r1 r2 -- r3 ) fswap ;            \ warning: only-floats leaves 1 float more
: unified ( r1 r2 -- r3 ) fover f* ;                \ warning: unified leaves 1 item more
: described ( n -- flag = Test n ) dup 0< ;         \ warning: described leaves 1 item more
: parses ( n "name" -- ) ;                          \ warning: parses leaves 1 item more
: doubles ( d1 d2 -- d3 ) 2dup ;                    \ warning: doubles leaves 2 items more
: child create does> ( -- x ) 2@ ;                  \ warning: leaves 1 item more

\ Comments that agree under some reading.

: plain ( a b -- c ) + ;
: untouched ( a b -- a c ) 1+ ;
: d-sum ( d1 d2 -- d3 ) d+ ;
: fourth ( a b c d -- a ) 2drop drop ;
: widen ( n -- ud ) 0 ;
: scale ( r n -- r' ) s>f f* ;
: named ( x y -- z ) f+ ;
: radius ( r -- r2 ) 2* ;
: no-floats-named ( n -- ) s>f ;
: both ( n -- ) ( F: r1 -- r2 ) s>f f* ;
: one-comment ( n -- ; F: r1 -- r2 ) s>f f* ;
: complex ( z1 z2 -- z3 ) z+ ;
: quoted ( n "<spaces>name" -- ) drop ;
: angled ( <name> -- ) ;
: any ( i*x -- j*x ) 1 2 3 ;
: dots ( x1 ... xn n -- ) drop ;
: either ( n -- a b | c ) 1 ;
: slash ( n -- a b / c ) 1 ;
: prose ( the sum of two -- ) 2drop ;
: sentence ( n -- n squared, always ) dup * ;
: describes ( a b -- Move a to b ) 2drop ;
: remarks ( a b -- c ;adds them up ) + ;
: no-effect ( prints a number ) . ;
: two-times ( n -- ; -- x ) drop ;
: labelled ( compilation: n -- ; run-time: -- ) 2drop ;
: with-return ( x -- ) ( R: -- ) drop ;
: stops ( -- x ) -1 throw ;
: compiles ( x -- ) postpone drop ; immediate
: body-named create does> ( addr -- x ) @ ;
: body-unnamed create does> ( -- x ) @ ;
: no-outs { a b } a b a ;
: passes {: d: x -- x :} x ;
: unknown ( xt -- x ) execute ;
