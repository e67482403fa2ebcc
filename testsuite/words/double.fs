\ The Double-Number word set, and Gforth's words on doubles.

-1 1 rshift constant largest
largest invert constant smallest
-1 largest 2constant dlargest
0 smallest 2constant dsmallest

T{ 5. -5. 18446744073709551616. -> 5 0 -5 -1 0 1 }T
T{ $-10. #10. %11. -> -16 -1 10 0 3 0 }T
T{ 1 2 3 4 5 6 2rot -> 3 4 5 6 1 2 }T
T{ -7. d>s -> -7 }T

\ Carries and borrows cross between the cells.
T{ -1 0 1. d+  0 1 1. d- -> 0 1 -1 0 }T
T{ -1 0 1 m+  0 1 -1 m+ -> 0 1 -1 0 }T
T{ dlargest 1. d+ -> dsmallest }T
T{ 0 1 dnegate  1. dnegate  0. dnegate -> 0 -1 -1 -1 0 0 }T
T{ 0 -1 dabs  dsmallest dabs -> 0 1 dsmallest }T
T{ smallest 0 d2*  0 1 d2/  -1. d2/  dsmallest d2* -> 0 1 smallest 0 -1. 0. }T

\ The low cell compares without a sign.
: order ( d1 d2 -- < <= = <> >= > )
  {: d: a d: b :}  a b d<  a b d<=  a b d=  a b d<>  a b d>=  a b d> ;
T{ 1 0 -1 0 order -> true true false true false false }T
T{ 5 5 5 5 order -> false true true false true false }T
T{ dlargest dsmallest order -> false false false true true true }T
T{ -1. 1. du<  -1. 1. du>  1. 1. du<=  1 0 -1 0 du>= -> false true true false }T
: signs ( d -- < <= = <> >= > )
  {: d: a :}  a d0<  a d0<=  a d0=  a d0<>  a d0>=  a d0> ;
T{ -1 0 signs -> false false false true true true }T
T{ 0. signs -> false true true false true false }T
T{ 0 -1 signs -> true true false true false false }T
T{ -1 0 0 1 dmax  -1 0 0 -1 dmin -> 0 1 0 -1 }T

T{ 3. 0 dlshift  3. 63 dlshift  3. 64 dlshift  3. 127 dlshift -> 3. smallest 1 0 3 0 smallest }T
T{ 0 3 0 drshift  0 3 1 drshift  0 3 65 drshift  -1. 127 drshift -> 0 3 smallest 1 1. 1. }T
T{ 0 -4 1 darshift  0 -4 66 darshift  dlargest 126 darshift -> 0 -2 -1. 1. }T

\ The product in M*/ has three cells, and the quotient is floored.
T{ 10. 7 4 m*/  -10. 7 4 m*/  10. -7 4 m*/  -10. -7 4 m*/ -> 17. -18. -18. 17. }T
T{ dlargest largest largest m*/  dsmallest largest largest m*/ -> dlargest dsmallest }T
T{ dlargest 8 16 m*/ -> dlargest d2/ }T
: divide-by-zero ( -- d ) 1. 1 0 m*/ ;
T{ ' divide-by-zero catch -> -10 }T

2variable pair
3. 2value wide
: five ( -- d ) [ 2. 3. d+ ] 2literal ;
: widen ( d -- ) to wide ;
T{ 1 2 pair 2!  pair @  pair 2@ -> 2 1 2 }T
T{ wide  five widen wide -> 3. 5. }T

: text ( d -- c-addr u ) tuck dabs <# #s rot sign #> ;
T{ dsmallest text s" -170141183460469231731687303715884105728" compare -> 0 }T
T{ 0. s" 340282366920938463463374607431768211455x" >number nip -> -1. 1 }T
