\ Division, and the double numbers that the rest of the kernel needs. Division is floored.

internal

: check-divisor ( n -- n ) dup 0= if -10 throw then ;
: out-of-range ( -- ) -11 throw ;

external

: / ( n1 n2 -- quot ) check-divisor (div) ;
: mod ( n1 n2 -- rem ) check-divisor (mod) ;
: /mod ( n1 n2 -- rem quot ) check-divisor 2dup (mod) -rot (div) ;

: s>d ( n -- d ) dup 0< ;
: um* ( u1 u2 -- ud ) 2dup * -rot (umulh) ;
: m* ( n1 n2 -- d ) 2dup * -rot (smulh) ;
: d+ {: lo1 hi1 lo2 hi2 -- lo hi :} lo1 lo2 +  hi1 hi2 + over lo1 u< - ;
: d- {: lo1 hi1 lo2 hi2 -- lo hi :} lo1 lo2 -  hi1 hi2 - lo1 lo2 u< + ;
: dnegate ( d1 -- d2 ) 0 0 2swap d- ;
: d0= ( d -- flag ) or 0= ;
: d0< ( d -- flag ) nip 0< ;
: dabs ( d -- ud ) dup 0< if dnegate then ;

internal

: (2+!) ( d addr -- ) dup >r 2@ d+ r> 2! ;

\ One step of long division in base 2^32, by a divisor whose top bit is set. The
\ quotient of the leading digits is at most 2 too large.
: divide-step {: high digit divisor -- rem quot :}
  divisor 32 rshift  divisor $ffffffff and {: d1 d0 :}
  high d1 (udiv) {: q :}
  high q d1 * - {: r :}
  begin q 32 rshift 0<>  q d0 * r 32 lshift digit or u> or while
    q 1- to q  r d1 + to r
  r 32 rshift until then
  high 32 lshift digit or q divisor * -  q ;

: long-divide {: lo hi u -- rem quot :}
  hi u u>= if u check-divisor out-of-range then
  u (clz) {: shift :}
  u shift lshift to u
  hi shift lshift  lo 1 rshift 63 shift - rshift or
  lo shift lshift to lo
  lo 32 rshift u divide-step {: upper :}
  lo $ffffffff and u divide-step
  swap shift rshift  swap upper 32 lshift or ; noinline

external

: um/mod {: lo hi u -- rem quot :}
  hi if lo hi u long-divide exit then
  lo u check-divisor (udiv)  lo over u * - swap ;

: ud/mod {: lo hi u -- rem quot-lo quot-hi :} hi 0 u um/mod >r lo swap u um/mod r> ;

: sm/rem {: lo hi n -- rem quot :}
  lo hi dabs n abs um/mod
  hi n xor 0< if negate dup 0> else dup 0< then if out-of-range then
  hi 0< if swap negate swap then ;

internal

: wide-fm/mod {: lo hi n -- rem quot :}
  lo hi n sm/rem
  over 0<> hi n xor 0< and if 1- dup 0>= if out-of-range then swap n + swap then ; noinline

external

: fm/mod {: lo hi n -- rem quot :} lo 0< hi = if lo n /mod else lo hi n wide-fm/mod then ;
: */mod ( n1 n2 n3 -- rem quot ) >r m* r> fm/mod ;
: */ ( n1 n2 n3 -- quot ) */mod nip ;
