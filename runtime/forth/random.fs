\ Pseudo-random numbers, from a linear congruential generator modulo 2^64. Its
\ multiplier and first seed are those of Gforth 0.7.3, so the sequence is too.

variable seed
: seed! ( x -- )  seed ! ;
: rnd ( -- x )  seed @ 272958469 * 1+  dup seed! ;

\ The high bits of the state are the good ones, so this scales it, and takes no remainder.
: random ( u1 -- u2 )  rnd (umulh) ;
