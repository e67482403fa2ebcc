\ The Double-Number words that the kernel does not need itself.

: 2rot ( x1 x2 x3 x4 x5 x6 -- x3 x4 x5 x6 x1 x2 )  2>r 2swap 2r> 2swap ;
: d>s ( d -- n )  drop ;
: m+ ( d1 n -- d2 )  s>d d+ ;

: d= ( d1 d2 -- flag )  rot xor -rot xor or 0= ;
: d<> ( d1 d2 -- flag )  d= 0= ;
: d< ( d1 d2 -- flag )  rot 2dup = if 2drop u< else > nip nip then ;
: d> ( d1 d2 -- flag )  2swap d< ;
: d<= ( d1 d2 -- flag )  d> 0= ;
: d>= ( d1 d2 -- flag )  d< 0= ;
: du< ( ud1 ud2 -- flag )  rot 2dup = if 2drop u< else u> nip nip then ;
: du> ( ud1 ud2 -- flag )  2swap du< ;
: du<= ( ud1 ud2 -- flag )  du> 0= ;
: du>= ( ud1 ud2 -- flag )  du< 0= ;
: d0<> ( d -- flag )  d0= 0= ;
: d0> ( d -- flag )  0 0 d> ;
: d0<= ( d -- flag )  d0> 0= ;
: d0>= ( d -- flag )  d0< 0= ;
: dmax ( d1 d2 -- d3 )  {: d: a d: b :}  a b d< if b else a then ;
: dmin ( d1 d2 -- d3 )  {: d: a d: b :}  a b d< if a else b then ;

\ Counts are taken modulo 128. The bits that cross between the cells move in
\ two steps, because a single shift by 64 would be a shift by 0.
: dlshift ( ud1 u -- ud2 )
  {: lo hi u :}
  u 64 and if 0 lo u lshift exit then
  lo u lshift  hi u lshift  lo 1 rshift u invert rshift or ;
: drshift ( ud1 u -- ud2 )
  {: lo hi u :}
  u 64 and if hi u rshift 0 exit then
  lo u rshift  hi 2* u invert lshift or  hi u rshift ;
: darshift ( d1 u -- d2 )
  {: lo hi u :}
  u 64 and if hi u arshift hi 0< exit then
  lo hi u drshift drop  hi u arshift ;
: d2* ( d1 -- d2 )  2* over 63 rshift or  swap 2* swap ;
: d2/ ( d1 -- d2 )  swap 1 rshift over 63 lshift or  swap 2/ ;

internal
: ud*u>triple ( ud u -- low middle high )  tuck um* 2>r um* 0 2r> d+ ;
: triple/u ( low middle high u -- remainder ud )  dup >r um/mod r> swap >r um/mod r> ;
external

\ The quotient is floored, like that of every other division.
: m*/ ( d1 n u -- d2 )
  {: lo hi n u :}
  lo hi dabs n abs ud*u>triple u triple/u
  hi n xor 0< if dnegate rot 0<> m+ else rot drop then ;
