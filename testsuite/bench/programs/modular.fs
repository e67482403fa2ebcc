\ Fermat's test near 2^61, and a long factorial. Double-cell products, sums and quotients.
: mod* ( a b m -- c )  >r um* r> um/mod drop ;
: power { x e m -- x^e }
  1 begin e while
    e 1 and if x m mod* then
    x x m mod* to x  e 1 rshift to e
  repeat ;
: probable-primes ( first count -- n )
  0 -rot bounds do  2 i 1- i power 1 = -  2 +loop ;

create limbs 1000 cells allot
variable #limbs
: limb ( i -- addr )  cells limbs + ;
: scale ( u -- )
  0 #limbs @ 0 do  over i limb @ um* rot 0 d+  swap i limb !  loop nip
  ?dup if #limbs @ limb !  1 #limbs +! then ;
: factorial ( n -- )  1 0 limb !  1 #limbs !  1+ 2 do i scale loop ;
: limb-sum ( -- d )  0. #limbs @ 0 do i limb @ 0 d+ loop ;

: main ( -- )  1 61 lshift 1+ 8000 probable-primes .  5000 factorial limb-sum u. u. cr ;
main
