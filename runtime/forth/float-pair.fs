\ Arithmetic on pairs of floats, for the transcendental functions.
\
\ A pair ( F: hi lo ) stands for hi+lo, where lo is at most about an ulp of hi,
\ so it has over 100 good bits (Dekker, 1971). A function works on pairs wherever
\ a rounding would show in its result, and rounds once at the end, with F+.
\ Operands are finite, and far enough from the ends of the range that no
\ product overflows or underflows.

internal

\ The sum of two floats, where r1 is zero or has the larger exponent.
: ordered-sum ( F: r1 r2 -- hi lo )
  {: f: a f: b :}  a b f+  b fover a f- f- ;

: exact-sum ( F: r1 r2 -- hi lo )
  {: f: a f: b :}
  a b f+ fdup a f- {: f: sum f: b' :}
  sum  a sum b' f- f-  b b' f- f+ ;

: exact-product ( F: r1 r2 -- hi lo )
  {: f: a f: b :}  a b f*  a b fthird fnegate (fma) ;

: pair-dup ( F: hi lo -- hi lo hi lo )  fover fover ;
: pair-negate ( F: hi1 lo1 -- hi2 lo2 )  fswap fnegate fswap fnegate ;
: pair2* ( F: hi1 lo1 -- hi2 lo2 )  fswap f2* fswap f2* ;

: pair+f ( F: hi1 lo1 r -- hi2 lo2 )
  {: f: hi f: lo f: r :}  hi r exact-sum lo f+ ordered-sum ;

: pair+ ( F: hi1 lo1 hi2 lo2 -- hi3 lo3 )
  {: f: a f: a' f: b f: b' :}  a b exact-sum a' b' f+ f+ ordered-sum ;

: pair* ( F: hi1 lo1 hi2 lo2 -- hi3 lo3 )
  {: f: a f: a' f: b f: b' :}  a b exact-product  a b' frot (fma)  a' b frot (fma) ;

: pair/ ( F: hi1 lo1 hi2 lo2 -- hi3 lo3 )
  {: f: a f: a' f: b f: b' :}
  a b f/ {: f: q :}
  q  q fnegate b a (fma)  q fnegate b' a' (fma) f+  b f/ ;

: pair-sqrt ( F: hi1 lo1 -- hi2 lo2 )
  {: f: hi f: lo :}
  hi fsqrt {: f: root :}
  root f0= if root 0e exit then
  root  root fnegate root hi (fma) lo f+  root f2* f/ ;

\ The sum x + x*z*c that ends an odd series, where z is x^2 and all three are pairs.
: odd-series ( F: x x' z z' c c' -- hi lo )
  pair* ffourth ffourth pair* {: f: x f: x' f: tail f: tail' :}
  x tail ordered-sum  x' tail' f+ f+ ordered-sum ;

external
