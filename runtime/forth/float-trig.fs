\ The circular functions and their inverses, to within 1 ulp for any argument.
\ Special cases are those of IEEE 754. Each polynomial interpolates what is
\ left of its Taylor series at the Chebyshev nodes of the stated interval.

internal

1.5707963267948966e fconstant half-pi-hi
6.123233995736766e-17 fconstant half-pi-lo
-1.4973849048591698e-33 fconstant half-pi-rest

\ The binary digits of 2/pi: the first cell is its whole part.
create 2/pi-cells  0 ,
  $A2F9836E4E441529 , $FC2757D1F534DDC0 , $DB6295993C439041 , $FE5163ABDEBBC561 ,
  $B7246E3A424DD2E0 , $06492EEA09D1921C , $FE1DEB1CB129A73E , $E88235F52EBB4484 ,
  $E99C7026B45F7E41 , $3991D639835339F4 , $9C845F8BBDF9283B , $1FF897FFDE05980F ,
  $EF2F118B5A0A6D1F , $6D367ECF27CB09B7 , $4F463F669E5FEA2D , $7527BAC7EBE5F17B ,
  $3D0739F78A5292EA , $6BFB5FB11F8D5D08 , $56033046FC7B6BAB ,

\ The 64 digits of the table that follow its first u.
: 2/pi-digits ( u -- x )  dup 6 rshift cells 2/pi-cells + 2@ rot 63 and dlshift nip ;

\ The signed double d over 2^128, in three pieces that each convert exactly.
: fraction>pair ( d -- ) ( F: -- hi lo )
  {: lo hi :}
  hi 32 arshift s>f -32 two-to-the f*
  hi $FFFFFFFF and 21 lshift lo 43 rshift or s>f -85 two-to-the f* exact-sum
  lo $7FFFFFFFFFF and s>f -128 two-to-the f* f+ exact-sum ;

\ Payne and Hanek's reduction. Digits of 2/pi that would add only whole turns are
\ skipped, and the next 192 give two bits of quadrant and a fraction. No float
\ lies closer than 2^-62 to a multiple of pi/2, so 66 bits of it are good.
: reduce-huge ( -- n ) ( F: r -- hi lo )
  funpack 62 + {: u skip :}
  u skip 128 + 2/pi-digits um* 0  u skip 64 + 2/pi-digits um* d+
  u skip 2/pi-digits * + {: low middle high :}
  middle high 2 dlshift  swap low 62 rshift or swap fraction>pair
  half-pi-hi half-pi-lo pair* ordered-sum
  high $2000000000000000 + 62 rshift ;
noinline

\ Writes the finite r, which is not negative, as n quarter turns and at most an eighth.
: reduce-angle ( -- n ) ( F: r -- hi lo )
  fdup 0.785e f< if 0e 0 exit then
  fdup 1e9 f> if reduce-huge exit then
  fdup 0.6366197723675814e f* fround fnegate {: f: x f: -n :}
  -n half-pi-hi x (fma)  -n half-pi-lo exact-product {: f: rest :}
  exact-sum  -n half-pi-rest rest (fma) f+ ordered-sum
  -n f>s negate ;

\ (sin(x)/x - 1 + z/6) / z^2, for z = x^2 <= (pi/4)^2.
: sine-polynomial ( F: z -- r )
  {: f: z :}
  -7.595299302578682e-13
  z 1.6058684226787002e-10 (fma)  z -2.50521072355461e-8 (fma)
  z 2.755731922232348e-6 (fma)    z -1.9841269841268963e-4 (fma)
  z 8.333333333333333e-3 (fma) ;

\ (cos(x) - 1 + z/2) / z^2, for z = x^2 <= (pi/4)^2.
: cosine-polynomial ( F: z -- r )
  {: f: z :}
  -1.1382611119025631e-11
  z 2.087614597263508e-9 (fma)  z -2.755731727031051e-7 (fma)
  z 2.480158729876295e-5 (fma)  z -1.3888888888887395e-3 (fma)
  z 0.041666666666666664e (fma) ;

: small-sine ( F: x x' -- hi lo )
  pair-dup pair-dup pair* {: f: z f: z' :}
  z z'  -0.16666666666666666e z sine-polynomial z -9.25185853854297e-18 (fma) ordered-sum
  odd-series ;

: small-cosine ( F: x x' -- hi lo )
  pair-dup pair* {: f: z f: z' :}
  1e z -0.5e f* ordered-sum  z' f2/ f-
  z z z z' f* f2* (fma) z cosine-polynomial frot (fma) ordered-sum ;

\ The sine of n quarter turns and a small angle.
: quadrant-sine ( n -- ) ( F: x x' -- r )
  dup 1 and if small-cosine else small-sine then fdrop  2 and ?fnegate ;

external

: fsin ( F: r1 -- r2 )
  {: f: x :}
  x fabs negligible-square f< if x exit then
  x ffinite? 0= if x domain-error exit then
  x fabs reduce-angle quadrant-sine  x fsign? ?fnegate ;

: fcos ( F: r1 -- r2 )
  fdup ffinite? if fabs reduce-angle 1+ quadrant-sine else domain-error then ;

: fsincos ( F: r -- sine cosine )  fdup fsin fswap fcos ;

: ftan ( F: r1 -- r2 )
  {: f: x :}
  x fabs negligible-square f< if x exit then
  x ffinite? 0= if x domain-error exit then
  x fabs reduce-angle  pair-dup small-sine {: f: sine f: sine' :}  small-cosine
  1 and if sine sine' pair/ f+ fnegate else sine sine' ffourth ffourth pair/ f+ fnip fnip then
  x fsign? ?fnegate ;

internal

\ (atan(x)/x - 1 + z/3) / z^2, for z = x^2 <= tan(pi/8)^2.
: atan-polynomial ( F: z -- r )
  {: f: z :}
  0.01753906623796011e
  z -0.035728923708121925e (fma)  z 0.045976880200662526e (fma)
  z -0.052407823793187605e (fma)  z 0.05880359490856954e (fma)
  z -0.06666551441343647e (fma)   z 0.07692303513068104e (fma)
  z -0.09090909002079195e (fma)   z 0.11111111110139475e (fma)
  z -0.1428571428571013e (fma)    z 0.19999999999999998e (fma) ;

: small-atan ( F: x x' -- hi lo )
  pair-dup pair-dup pair* {: f: z f: z' :}
  z z'  -0.3333333333333333e z atan-polynomial z -1.850371707708594e-17 (fma) ordered-sum
  odd-series ;

\ Turns the point (x, y) of the upper half plane back by n eighths of a turn, to
\ within a sixteenth of the x axis. Its length may change.
: turn-to-axis ( -- n ) ( F: y1 y1' x1 x1' -- y2 y2' x2 x2' )
  {: f: y f: y' f: x f: x' :}
  y x fabs 0.4142e f* f<= if y y' x x'  x f0< 4 and exit then
  x fabs y 0.4142e f* f<= if x x' pair-negate y y' 2 exit then
  y y' x x' pair-negate pair+  y y' x x' pair+
  x f0> if 1 else pair-negate {: f: a f: a' f: b f: b' :} b b' a a' 3 then ;

\ The angle of a point of the upper half plane, whose coordinates are pairs.
: point-angle ( F: y y' x x' -- r )
  turn-to-axis pair/ small-atan  s>f f2/ 0e half-pi-hi half-pi-lo pair* pair+ fdrop ;

\ sqrt(1 - r^2)
: other-side ( F: r -- hi lo )  fdup fnegate exact-product 1e pair+f pair-sqrt ;

\ Keeps the direction of a point, not the origin, and brings it near the unit circle.
: normalize-point ( F: y1 x1 -- y2 x2 )
  {: f: y f: x :}
  y ffinite? x ffinite? and if
    y fabs x fabs fmax fexponent negate  y dup fscale2  x fscale2
  else y ffinite? 1+ s>f  x ffinite? 1+ s>f x fcopysign then ;

external

: fatan2 ( F: y x -- r )
  {: f: y f: x :}
  y fnan? x fnan? or if y x f+ exit then
  y f0= if x fsign? if pi y fcopysign else y then exit then
  y fabs 1e18 f* x f< if y x f/ exit then
  y fabs x normalize-point 0e fswap 0e point-angle  y fcopysign ;

: fatan ( F: r1 -- r2 )
  {: f: x :}
  x fabs negligible-square f>= 0= if x exit then
  x fabs 1e18 fmin 0e 1e 0e point-angle  x fcopysign ;

: fasin ( F: r1 -- r2 )
  {: f: x :}
  x fabs negligible-square f< if x exit then
  x fabs 1e f<= 0= if x domain-error exit then
  x fabs 0e x other-side point-angle  x fcopysign ;

: facos ( F: r1 -- r2 )
  {: f: x :}
  x fabs 1e f<= if x other-side x 0e point-angle else x domain-error then ;
