\ The Floating-Point words that need no series and no decimal digits.

3.141592653589793e fconstant pi
$7FF0000000000000 (bits>f) fconstant infinity
$FFF0000000000000 (bits>f) fconstant -infinity
$7FF8000000000000 (bits>f) fconstant nan
1.7976931348623157e308 fconstant max-float
infinity fconstant inf
-infinity fconstant -inf

: fnip ( F: r1 r2 -- r2 )  fswap fdrop ;
: ftuck ( F: r1 r2 -- r2 r1 r2 )  fswap fover ;
: f-rot ( F: r1 r2 r3 -- r3 r1 r2 )  frot frot ;
: fthird ( F: r1 r2 r3 -- r1 r2 r3 r1 )  {: f: a f: b f: c :}  a b c a ;
: ffourth ( F: r1 r2 r3 r4 -- r1 r2 r3 r4 r1 )  {: f: a f: b f: c f: d :}  a b c d a ;
: fclearstack ( F: i*r -- )  begin fdepth 0> while fdrop repeat ;
: clearstacks ( i*x -- ) ( F: j*r -- )  clearstack fclearstack ;

\ These compile their work into the caller, whose return stack they use.
: f>r ( -- )  postpone (f>bits) postpone >r ; immediate
: fr> ( -- )  postpone r> postpone (bits>f) ; immediate
: fr@ ( -- )  postpone r@ postpone (bits>f) ; immediate

: f0= ( -- flag ) ( F: r -- )  0e f= ;
: f0<> ( -- flag ) ( F: r -- )  0e f<> ;
: f0< ( -- flag ) ( F: r -- )  0e f< ;
: f0<= ( -- flag ) ( F: r -- )  0e f<= ;
: f0> ( -- flag ) ( F: r -- )  0e f> ;
: f0>= ( -- flag ) ( F: r -- )  0e f>= ;
: fmax ( F: r1 r2 -- r3 )  fover fover f< if fswap then fdrop ;
: fmin ( F: r1 r2 -- r3 )  fover fover f< 0= if fswap then fdrop ;

: f2* ( F: r1 -- r2 )  2e f* ;
: f2/ ( F: r1 -- r2 )  0.5e f* ;
: 1/f ( F: r1 -- r2 )  1e fswap f/ ;
: f**2 ( F: r1 -- r2 )  fdup f* ;
: fm* ( n -- ) ( F: r1 -- r2 )  s>f f* ;
: fm/ ( n -- ) ( F: r1 -- r2 )  s>f f/ ;
: fm*/ ( n1 n2 -- ) ( F: r1 -- r2 )  swap fm* fm/ ;
: fmod ( F: r1 r2 -- r3 )  fover fover f/ floor f* f- ;
: frem ( F: r1 r2 -- r3 )  fover fover f/ ftrunc f* f- ;

internal
: fsign? ( -- flag ) ( F: r -- )  (f>bits) 0< ;
: fnan? ( -- flag ) ( F: r -- )  fdup f<> ;
: ffinite? ( -- flag ) ( F: r -- )  fabs infinity f< ;
: ?fnegate ( flag -- ) ( F: r1 -- r2 )  if fnegate then ;

\ The exponent as it is stored, less its bias: -1023 for zero and the subnormals.
: fexponent ( -- n ) ( F: r -- )  (f>bits) 52 rshift $7FF and 1023 - ;

\ The magnitude of the finite r is u times 2^n.
: funpack ( -- u n ) ( F: r -- )
  fdup (f>bits) $FFFFFFFFFFFFF and  fexponent
  dup -1023 = if 1+ else swap $10000000000000 or swap then  52 - ;

\ For -1022 <= n <= 1023.
: two-to-the ( n -- ) ( F: -- r )  1023 + 52 lshift (bits>f) ;

\ Multiplies by 2^n, for n up to twice the range of TWO-TO-THE.
: fscale2 ( n -- ) ( F: r1 -- r2 )  dup 2/ dup two-to-the f*  - two-to-the f* ;
external

: fcopysign ( F: r1 r2 -- r3 )
  (f>bits) $8000000000000000 and  fabs (f>bits) or (bits>f) ;

: f~abs ( -- flag ) ( F: r1 r2 r3 -- )  f-rot f- fabs f> ;
: f~rel ( -- flag ) ( F: r1 r2 r3 -- )
  {: f: a f: b f: ratio :}  a b f- fabs  a fabs b fabs f+ ratio f*  f< ;
: f~ ( -- flag ) ( F: r1 r2 r3 -- )
  {: f: bound :}
  bound f0= if (f>bits) (f>bits) = exit then
  bound f0< if bound fabs f~rel else bound f~abs then ;

\ A wide number is cut to 63 bits, the last of which stands for all that were
\ dropped, so that S>F rounds as it would the whole.
: d>f ( d -- ) ( F: -- r )
  over 0< over = if drop s>f exit then
  dup 0< -rot dabs  65 over (clz) - {: negative lo hi excess :}
  lo hi excess drshift drop  lo hi 128 excess - dlshift d0<> 1 and or
  s>f excess two-to-the f*  negative ?fnegate ;

\ Truncates, and saturates as F>S does.
: f>d ( -- d ) ( F: r -- )
  {: f: r :}
  r fabs 9223372036854775808e f>= 0= if r f>s s>d exit then
  r fexponent 126 > if r f0> r f>s exit then
  r funpack 0 swap dlshift  r f0< if dnegate then ;

: f+! ( f-addr -- ) ( F: r -- )  dup f@ f+ f! ;
: float/ ( n1 -- n2 )  3 arshift ;

: df@ ( df-addr -- ) ( F: -- r )  f@ ;
: df! ( df-addr -- ) ( F: r -- )  f! ;
: dfloats ( n1 -- n2 )  floats ;
: dfloat+ ( df-addr1 -- df-addr2 )  float+ ;
: dfloat/ ( n1 -- n2 )  float/ ;
: dfaligned ( addr -- df-addr )  faligned ;
: dfalign ( -- )  falign ;

: sf@ ( sf-addr -- ) ( F: -- r )  l@ (single>f) ;
: sf! ( sf-addr -- ) ( F: r -- )  (f>single) swap l! ;
: sfloats ( n1 -- n2 )  4 * ;
: sfloat+ ( sf-addr1 -- sf-addr2 )  4 + ;
: sfloat/ ( n1 -- n2 )  2 arshift ;
: sfaligned ( addr -- sf-addr )  3 + -4 and ;
: sfalign ( -- )  here sfaligned here - allot ;

\ The dot product of two vectors of u floats.
: v* ( f-addr1 stride1 f-addr2 stride2 u -- ) ( F: -- r )
  {: x dx y dy u :}
  0e  u 0 ?do  x i dx * + f@  y i dy * + f@  f* f+  loop ;

\ Adds r times the first vector to the second.
: faxpy ( f-addr1 stride1 f-addr2 stride2 u -- ) ( F: r -- )
  {: x dx y dy u :}
  u 0 ?do  fdup x i dx * + f@ f*  y i dy * + f+!  loop fdrop ;
