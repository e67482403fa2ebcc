\ Exponentials, logarithms, powers and the hyperbolic functions, to within 1 ulp.
\ Special cases are those of IEEE 754. Each polynomial interpolates what is
\ left of its Taylor series at the Chebyshev nodes of the stated interval.

internal

0.6931471805599453e fconstant ln2-hi
2.3190468138462996e-17 fconstant ln2-lo

\ Below this, 2^-28, an odd function that starts as x rounds to x.
3.725290298461914e-9 fconstant negligible-square

\ Gives the NaN of an argument outside the domain, and passes a NaN on.
: domain-error ( F: r1 -- r2 )  fdup f- fdup f/ ;

\ (e^r - 1 - r - r^2/2) / r^3, for |r| <= ln(2)/2.
: exp-polynomial ( F: r1 -- r2 )
  {: f: r :}
  2.091125490208877e-9
  r 2.51004110820149e-8 (fma)    r 2.7557282931125736e-7 (fma)
  r 2.7557268406190795e-6 (fma)  r 2.4801587317169235e-5 (fma)
  r 1.9841269863088255e-4 (fma)  r 1.3888888888886548e-3 (fma)
  r 8.333333333330055e-3 (fma)   r 0.041666666666666664e (fma)
  r 0.16666666666666669e (fma) ;

\ Splits e to the power of a pair, which is below 1000 in size, into 2^n * (1+hi+lo).
: exp-split ( -- n ) ( F: x x' -- hi lo )
  fover 1.4426950408889634e f* fround fnegate {: f: x f: x' f: -n :}
  -n ln2-hi x (fma)  -n ln2-lo x' (fma) {: f: r f: r' :}
  r r f2/ exact-product {: f: square f: square' :}
  r square ordered-sum  square f2* r f* r exp-polynomial square' (fma) f+
  fover fover f+ r' r' (fma) f+ ordered-sum
  -n f>s negate ;

\ For each k below 32, the bits of two floats: 2^(k/32) is the first times one more than the second.
create roots-of-two
  $3FF0000000000000 , $0000000000000000 ,  $3FF059B0D3158574 , $3C8CD2523567F613 ,
  $3FF0B5586CF9890F , $3C979AA65D837B6D ,  $3FF11301D0125B51 , $BC9556522A2FBD0E ,
  $3FF172B83C7D517B , $BC801B15EAA59348 ,  $3FF1D4873168B9AA , $3C9AECF73E3A2F60 ,
  $3FF2387A6E756238 , $3C968EFDE3A8A894 ,  $3FF29E9DF51FDEE1 , $3C82F7E16D09AB31 ,
  $3FF306FE0A31B715 , $3C834D754DB0ABB6 ,  $3FF371A7373AA9CB , $BC924AEDCC4B5068 ,
  $3FF3DEA64C123422 , $3C859F48A72A4C6D ,  $3FF44E086061892D , $3C4363ED60C2AC11 ,
  $3FF4BFDAD5362A27 , $3C7690CEBB7AAFB0 ,  $3FF5342B569D4F82 , $BC78DEC6BD0F385F ,
  $3FF5AB07DD485429 , $3C9063E1E21C5409 ,  $3FF6247EB03A5585 , $BC8C33C53BEF4DA8 ,
  $3FF6A09E667F3BCD , $BC93B3EFBF5E2228 ,  $3FF71F75E8EC5F74 , $BC781F647E5A3ECF ,
  $3FF7A11473EB0187 , $BC7B32DCB94DA51D ,  $3FF82589994CCE13 , $BC9369B6F13B3734 ,
  $3FF8ACE5422AA0DB , $3C8DB72FC1F0EAB4 ,  $3FF93737B0CDC5E5 , $BC5DA9B88B6C1E29 ,
  $3FF9C49182A3F090 , $3C71AFFC2B91CE27 ,  $3FFA5503B23E255D , $BC91BBD1D3BCBB15 ,
  $3FFAE89F995AD3AD , $3C8C1A7792CB3387 ,  $3FFB7F76F2FB5E47 , $BC68D6F438AD9334 ,
  $3FFC199BDD85529C , $3C736EAE30AF0CB3 ,  $3FFCB720DCEF9069 , $3C676B2C6C921968 ,
  $3FFD5818DCFBA487 , $3C74A385A63D07A7 ,  $3FFDFC97337B9B5F , $BC82D52107B43E1F ,
  $3FFEA4AFA2A490DA , $BC8FF7128FD391F0 ,  $3FFF50765B6E4540 , $3C8A64A931D185EE ,

\ Splits e to the power of a pair into 2^n times a float near 1, whose bits are x, times 1+r (Tang, 1989).
: exp-by-table ( -- x n ) ( F: hi lo -- r )
  fover 46.16624130844683e f* fround {: f: hi f: lo f: steps :}
  steps ln2-hi -32e f/ hi (fma)  steps ln2-lo -32e f/ lo (fma) f+ {: f: r :}
  steps f>s dup 31 and 2* cells roots-of-two + {: k root :}
  1.984126984126984e-4  r 1.388888888888889e-3 (fma)  r 8.333333333333333e-3 (fma)
  r 0.041666666666666664e (fma)  r 0.16666666666666666e (fma)  r 0.5e (fma)
  r f**2 root float+ f@ (fma) r f+  root @ k 5 arshift ;

: times-one-more ( x -- ) ( F: r1 -- r2 )  (bits>f) fdup (fma) ;

\ 2^n times e to the power of a pair, where the result may be outside the normal floats.
: extreme-exp ( n -- ) ( F: x x' -- r )
  fover fabs 750e f< 0= if drop fdrop fdup f0< if fdrop 0e else infinity f+ then exit then
  exp-by-table swap times-one-more + fscale2 ;
noinline

\ 2^n times e to the power of a pair of any size, for a small n.
: scaled-exp ( n -- ) ( F: x x' -- r )
  fover fabs 700e f< if exp-by-table rot + 52 lshift + times-one-more else extreme-exp then ;

\ e^r - 1, for |r| < 700.
: expm1-pair ( F: r -- hi lo )
  0e exp-split two-to-the {: f: hi f: lo f: scale :}
  scale -1e exact-sum  hi scale f* lo scale f* pair+ ;

\ (atanh(s)/s - 1 - z/3 - z^2/5) / z^3, for z = s^2 <= (3 - sqrt(8))^2.
: atanh-polynomial ( F: z -- r )
  {: f: z :}
  0.05783363635997874e
  z 0.058608911516936986e (fma)  z 0.06667101471244416e (fma)
  z 0.07692303188398483e (fma)   z 0.09090909113077864e (fma)
  z 0.11111111111070249e (fma)   z 0.142857142857143e (fma) ;

\ ln((1+s)/(1-s)), to the 68 bits that F** needs to multiply it by a large power.
: ln-ratio ( F: s s' -- hi lo )
  pair-dup pair-dup pair* {: f: z f: z' :}
  z z'  0.2e z atanh-polynomial z -1.1102230246251566e-17 (fma) ordered-sum  z z' pair*
  0.3333333333333333e 1.850371707708594e-17 pair+  odd-series pair2* ;

\ Writes a positive, finite r as 2^n * (1+s)/(1-s), with the ratio within sqrt(2) of 1.
: ln-reduce ( -- n ) ( F: r -- s s' )
  fdup fexponent -1023 = if 54 two-to-the f* -54 else 0 then
  (f>bits) dup $3FE6A09E667F3BCD - 52 arshift  tuck 52 lshift - (bits>f) +
  {: f: m :}  m 1e f- 0e  1e m ordered-sum  pair/ ;

: +n*ln2 ( n -- ) ( F: hi1 lo1 -- hi2 lo2 )  s>f 0e ln2-hi ln2-lo pair* pair+ ;
: ln-pair ( F: r -- hi lo )  ln-reduce ln-ratio +n*ln2 ;

\ The logarithm of one more than a pair, whose low bits the sum would lose near 0.
: lnp1-pair ( F: x x' -- hi lo )
  fover 0.06e f- fabs 0.35e f< if pair-dup 2e pair+f pair/ ln-ratio exit then
  1e pair+f {: f: hi f: lo :}  hi ln-pair lo hi f/ pair+f ;

: ln-domain? ( -- flag ) ( F: r -- )  (f>bits) 1- $7FEFFFFFFFFFFFFF u< ;
: ln-edge ( F: r1 -- r2 )
  fdup f0= if fdrop -infinity exit then
  fdup f0> 0= if domain-error then ;

external

: fexp ( F: r1 -- r2 )  0e 0 scaled-exp ;

: falog ( F: r1 -- r2 )  0e 2.302585092994046e -2.1707562233822494e-16 pair* 0 scaled-exp ;

: fexpm1 ( F: r1 -- r2 )
  fdup fabs 5e-17 f< if exit then
  fdup fabs 50e f< if expm1-pair fdrop else fexp 1e f- then ;

\ One float is enough for the tail of the series here, which halves the work.
: fln ( F: r1 -- r2 )
  fdup ln-domain? 0= if ln-edge exit then
  ln-reduce fover f**2 {: f: s f: s' f: z :}
  z atanh-polynomial z 0.2e (fma) z 0.3333333333333333e (fma)
  s z f*  s' z s' (fma)  (fma)  s fswap pair2* +n*ln2 fdrop ;

: flog ( F: r1 -- r2 )
  fdup ln-domain? 0= if ln-edge exit then
  ln-pair 0.4342944819032518e 1.098319650216765e-17 pair* f+ ;

: flnp1 ( F: r1 -- r2 )
  fdup fabs 5e-17 f< if exit then
  fdup 1e f+ ln-domain? if 0e lnp1-pair fdrop else 1e f+ ln-edge then ;

internal
: fwhole? ( -- flag ) ( F: r -- )  fdup floor f= ;
: fodd? ( -- flag ) ( F: r -- )  fdup fwhole? f2/ fwhole? 0= and ;

\ x^y, where x is not negative, y is not zero and neither is a NaN.
: positive-power ( F: x y -- r )
  {: f: x f: y :}
  x 1e f= if 1e exit then
  x ln-domain? y ffinite? and if x ln-pair y 0e pair* 0 scaled-exp exit then
  x 1e f> y f0> = if infinity else 0e then ;
external

: f** ( F: r1 r2 -- r3 )
  {: f: x f: y :}
  y 2e f= if x x f* exit then
  y f0= x 1e f= or if 1e exit then
  x fnan? y fnan? or if x y f+ exit then
  x f0< x ffinite? and y fwhole? 0= and if nan exit then
  x fabs y positive-power  x fsign? y fodd? and ?fnegate ;

\ Past 25, e^-x is lost beside e^x.
: fsinh ( F: r1 -- r2 )
  {: f: x :}
  x fabs negligible-square f< if x exit then
  x fabs 25e f< if
    x fabs expm1-pair pair-dup pair-dup 1e pair+f pair/ pair+ fdrop f2/
  else x fabs 0e -1 scaled-exp then
  x fcopysign ;

: fcosh ( F: r1 -- r2 )
  fabs fdup 25e f< 0= if 0e -1 scaled-exp exit then
  expm1-pair 1e pair+f  1e 0e ffourth ffourth pair/ pair+ fdrop f2/ ;

: ftanh ( F: r1 -- r2 )
  {: f: x :}
  x fabs negligible-square f>= 0= if x exit then
  x fabs 25e fmin f2* expm1-pair pair-dup 2e pair+f pair/ f+  x fcopysign ;

internal
\ ln(2r), which both FASINH and FACOSH round to when r^2 swamps 1.
: ln-twice ( F: r1 -- r2 )  fdup ffinite? if ln-pair 1 +n*ln2 fdrop then ;
external

\ ln(1 + x + x^2 / (1 + sqrt(1 + x^2)))
: fasinh ( F: r1 -- r2 )
  {: f: x :}
  x fabs negligible-square f< if x exit then
  x fabs 1e10 f< if
    x x exact-product  pair-dup 1e pair+f pair-sqrt 1e pair+f  pair/
    x fabs pair+f lnp1-pair fdrop
  else x fabs ln-twice then
  x fcopysign ;

\ ln(1 + (x-1) + sqrt(x^2 - 1))
: facosh ( F: r1 -- r2 )
  {: f: x :}
  x 1e f>= 0= if x domain-error exit then
  x 1e10 f> if x ln-twice exit then
  x x exact-product -1e pair+f pair-sqrt  x 1e f- pair+f lnp1-pair fdrop ;

\ ln(1 + 2x / (1-x)) / 2
: fatanh ( F: r1 -- r2 )
  {: f: x :}
  x fabs negligible-square f< if x exit then
  x fabs 1e f= if x 0e f/ exit then
  x fabs 1e f< 0= if x domain-error exit then
  x fabs f2* 0e  1e x fabs fnegate ordered-sum  pair/ lnp1-pair fdrop f2/  x fcopysign ;
