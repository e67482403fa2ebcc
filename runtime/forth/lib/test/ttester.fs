\ A tester for T{ ... -> ... }T, with the interface of the one that Gforth ships.
\ A test fails if the two sides leave different data or float stacks.

variable verbose
variable #errors
variable error-xt

: error ( c-addr u -- ) error-xt perform ;

get-current  wordlist >order definitions

256 constant most-results
variable depth-before   variable fdepth-before
variable #results       variable #fresults
create results most-results cells allot
create fresults most-results floats allot
variable approximate

: empty-stacks ( i*x -- j*x )
  begin depth depth-before @ > while drop repeat
  begin depth depth-before @ < while 0 repeat
  begin fdepth fdepth-before @ > while fdrop repeat ;

: report ( c-addr u -- ) type source type cr  1 #errors +! ;
' report error-xt !

set-current

fvariable rel-near  1e-12 rel-near f!
fvariable abs-near  0e abs-near f!

: set-exact ( -- ) approximate off ;
: set-near ( -- ) approximate on ;

: fconf= ( -- flag ) ( F: r1 r2 -- )
  fover fover 0e f~  approximate @ if
    fover fover abs-near f@ f~ or  rel-near f@ fnegate f~ or
  else fdrop fdrop then ;

: T{ ( -- ) depth depth-before !  fdepth fdepth-before ! ;

: -> ( i*x -- )
  depth depth-before @ - dup #results !
  most-results min 0 +do results i th! loop
  fdepth fdepth-before @ - dup #fresults !
  most-results min 0 +do fresults i floats + f! loop
  empty-stacks ;

: }T ( i*x -- )
  depth depth-before @ - #results @ <> if
    s" WRONG NUMBER OF RESULTS: " error
  else
    #results @ most-results min 0 +do
      results i th@ <> if s" INCORRECT RESULT: " error leave then
    loop
  then
  fdepth fdepth-before @ - #fresults @ <> if
    s" WRONG NUMBER OF FLOAT RESULTS: " error
  else
    #fresults @ most-results min 0 +do
      fresults i floats + f@ fconf= 0= if s" INCORRECT FP RESULT: " error leave then
    loop
  then
  empty-stacks ;

\ Floats have a stack of their own, so the types of the results need no telling.
synonym R}T }T    synonym RR}T }T   synonym RRR}T }T  synonym RRRR}T }T
synonym X}T }T    synonym XX}T }T   synonym XXX}T }T  synonym XXXX}T }T
synonym RX}T }T   synonym XR}T }T   synonym RXX}T }T  synonym XRX}T }T
synonym XXR}T }T  synonym RRX}T }T  synonym RXR}T }T  synonym XRR}T }T

: testing ( "text" -- ) verbose @ if source type cr then  source nip >in ! ;

previous
