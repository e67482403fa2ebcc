\ Paths that meet with different items in registers.
T{ : f if 1 2 then ;  0 f -1 f -> 1 2 }T
T{ : f 0 ?do i loop ;  0 f 12 f -> 0 1 2 3 4 5 6 7 8 9 10 11 }T
T{ : f 1 2 3 4 4 0 do drop loop ;  f -> }T
T{ : f 1 2 3 5 0 do rot loop ;  f -> 3 1 2 }T
T{ : f 1 dup dup 3 0 do 1+ swap loop ;  f -> 1 3 2 }T
T{ : f 1e 2e 3e 4 0 do frot loop ;  f -> 2e 3e 1e }T
T{ : f 1 2 3 4 5 6 7 8 9 10 11 12 2 0 do swap loop + + + + + + + + + + + ;  f -> 78 }T
T{ : f 0 2 0 do 2 0 do 2 0 do 2 0 do 2 0 do i j k + + + loop loop loop loop loop ;  f -> 48 }T
T{ : f ahead begin 1+ [ 1 cs-roll ] then dup 5 > until ;  0 f 9 f -> 6 9 }T
T{ : f 2dup < dup if rot drop then ;  1 2 f 2 1 f -> 2 -1 2 1 0 }T
T{ : f < 0 begin swap while 1+ 0 swap repeat ;  1 2 f 2 1 f -> 1 0 }T
T{ : f 1 exit 2 begin 3 again ;  f -> 1 }T
T{ : f 3 pick 5 roll ;  : g pick ;  1 2 3 4 5 f 2 g -> 2 3 4 5 2 1 5 }T

\ Steps that are literals, and steps that are not.
T{ : f do i 3 +loop ;  7 0 f 6 0 f -> 0 3 6 0 3 }T
T{ : f do i -3 +loop ;  0 6 f 1 6 f -> 6 3 0 6 3 }T
T{ : f {: n :} do i n +loop ;  0 1 62 lshift dup f -> 1 62 lshift 1 63 lshift 3 62 lshift }T
T{ : f do i 1 +loop ;  1 63 lshift 1+ dup 2 - f -> -1 1 rshift 1 63 lshift }T

\ Words in line: their exits, loops, frames and results.
T{ : f dup 0< if drop 0 exit then 1+ ;  : g f swap f ;  -5 5 g -> 6 0 }T
T{ : f 9 0 do dup i = if i unloop exit then loop -1 ;  : g 2 0 do i 8 + f nip loop ;  g -> 8 -1 }T
T{ : f {: a b :} b a ;  : g {: c :} c 1 f c ;  : h {: d :} d g d 2 f ;  7 h -> 1 7 7 2 7 }T
T{ : f <: n -- r :> n if exit then 5 to r ;  : g 0 f 1 f ;  g -> 5 0 }T
T{ : f <: | b[ 600 ] -- r :> b[ 599 + c@ to r  b[ 600 1 fill ;  f f -> 0 0 }T
T{ : f [: 1 if 2 then ;] execute 3 ;  f -> 2 3 }T
T{ forward later  : f later 1+ ;  ' f catch  : later 4 ;  f -> -21 5 }T

\ Return addresses, also where the caller has items in registers.
: swap-returns ( -- ) 2r> swap 2>r ;
T{ : f 1 swap-returns 3 ;  : g f 2 ;  g -> 1 2 3 }T
T{ : call >r ;  : f 7 ;  : g ['] f >body call 8 ;  g -> 7 8 }T
T{ : twice r@ >r ;  : f 0 twice 1+ ;  f -> 2 }T
T{ : skip-one r> r> 1+ >r >r ;  : f 6 0 do skip-one i loop ;  f -> 1 3 5 }T
T{ defer d  : f 1 d 2 ;  : g f 3 ;  :noname rdrop rdrop ; is d  : h g 4 ;  h -> 1 4 }T
T{ : f <: -- r :> 1 to r rdrop ;  : g f 2 ;  : h g 3 ;  h -> 1 3 }T
T{ : f {: x :} r> r> ;  : g 1 f ;  ' g catch -> -4001 }T
T{ : f {: x :} r> 1 >r >r ;  : g 1 f ;  ' g catch -> -4001 }T
T{ : f 1 >r ;  ' f catch -> -9 }T

\ Items that are reached by their addresses.
T{ : f 1 2 3 sp@ >r + r> cell+ @ ;  f -> 1 5 5 }T
T{ : f 0 sp@ >r 1+ 7 r> +! ;  f -> 8 }T
T{ : f 1e fp@ >r 2e f+ r@ f@ 5e r> f! ;  f -> 5e 3e }T
T{ : f sp0 @ cell - >r 5 r> @ ;  f -> 5 5 }T
T{ : top sp@ ;  : peek @ ;  : f 0 top {: p :} 3 0 do 1+ p peek + loop ;  f -> 14 }T

\ Faults, and what a THROW leaves.
T{ : f + ;  ' f catch -> -4 }T
T{ : f f+ ;  ' f catch -> -45 }T
T{ : f begin 1 2 again ;  ' f catch -> -3 }T
T{ : f begin 1e again ;  ' f catch -> -44 }T
T{ : f recurse 1 ;  ' f catch -> -5 }T
T{ : f begin 0 >r again ;  ' f catch -> -5 }T
T{ : f {: | b[ 9000000 ] :} recurse 1 ;  ' f catch dup -5 = swap -4000 = or -> true }T
T{ : f 1+ 3 throw ;  5 ' f catch -> 6 3 }T
T{ : f {: x :} x 0 / ;  : g {: y :} y ['] f catch nip y ;  4 g -> -10 4 }T

\ Conditional branches and loads of constants reach only 1 MiB.
: long, ( -- ) 150000 0 do i 65536 + postpone literal postpone xor loop ; immediate
: expected ( -- x ) 0 150000 0 do i 65536 + xor loop ;
T{ : f 3 0 do i if long, 1+ then 0.5e f>s + loop ;  0 f -> expected 1+ expected xor 1+ }T

\ A word goes on after it has made others, whichever pages they fill.
: make ( n -- xt ) >r :noname r> postpone literal postpone + postpone ; ;
T{ : f 0 20000 0 do i make execute loop ;  f -> 199990000 }T
T{ marker m  : f 1 ;  ' f m  : f 2 ;  execute f -> 1 2 }T
