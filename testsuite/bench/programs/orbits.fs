\ Bodies under gravity. Records with CREATE DOES> fields, and the float stack.
: float-field ( offset "name" -- offset' )  create dup , float+  does> ( body -- addr ) @ + ;
0 float-field .x  float-field .y  float-field .vx  float-field .vy  float-field .mass
constant /body
8 constant n
create bodies n /body * allot
: body ( i -- addr )  /body * bodies + ;
0.001e fconstant dt

: add-to ( addr -- ) ( F: r -- )  dup f@ f+ f! ;
: apart ( a b -- ) ( F: -- dx dy )  over .x f@ dup .x f@ f-  swap .y f@ .y f@ f- ;
: pull ( F: dx dy -- dx dy k )
  fover fdup f*  fover fdup f* f+  0.01e f+  fdup fsqrt f*  dt fswap f/ ;
: kick ( body -- ) ( F: dx dy k -- )  fswap fover f* dup .vy add-to  f* .vx add-to ;
: attract ( a b -- )
  2dup apart pull { f: dx f: dy f: k }
  dx dy over .mass f@ k f* dup kick
  dx dy .mass f@ k f* fnegate kick ;
: drift ( body -- )  dup .vx f@ dt f* dup .x add-to  dup .vy f@ dt f* .y add-to ;
: step ( -- )
  n 1 do i 0 do j body i body attract loop loop
  n 0 do i body drift loop ;

: real ( n -- ) ( F: -- r )  s>d d>f ;
: set-up ( -- )
  n 0 do
    i real i body .x f!  i i * 7 and real i body .y f!
    0e i body .vx f!  i 3 and real i body .vy f!  i 1+ real i body .mass f!
  loop ;
: spread ( F: -- r )  0e n 0 do  i body .x f@ fabs f+  i body .y f@ fabs f+  loop ;
: main ( -- )  set-up  30000 0 do step loop  spread 1e6 f* f>d d. cr ;
main
