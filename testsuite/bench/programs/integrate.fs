\ Simpson's rule and Newton's method, wholly on the float stack.
: real ( n -- ) ( F: -- r )  s>d d>f ;
: curve ( F: x -- y )  fdup fdup 0.5e f* 2e f- f* 3e f+  fswap fdup f* 1e f+ f/ ;
fvariable width
: panel ( F: x -- area )
  fdup curve  fover width f@ 0.5e f* f+ curve 4e f* f+  fswap width f@ f+ curve f+ ;
: integral ( n -- ) ( F: b -- area )
  dup real f/ width f!
  0e 0 do i real width f@ f* panel f+ loop  width f@ f* 6e f/ ;

: improve ( F: a x -- a x' )  fover fover fdup f* f/  fswap 2e f* f+ 3e f/ ;
: close? ( -- flag ) ( F: a x -- a x )  fover fover fdup fdup f* f* f- fabs 1e-6 f< ;
: cube-root ( F: a -- x )  1e begin improve close? until fswap fdrop ;
: main ( -- )
  10e 600000 integral  60000 1 do i real cube-root f+ loop  1e6 f* f>d d. cr ;
main
