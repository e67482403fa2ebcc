\ The last resort: start-up code calls these words to interpret the source that the compiler has left.

internal

\ The text starts with the line of that number.
: resume-text {: text u offset name u2 line# -- :}
  text u name u2 start-text  line# 1- input input>line# !
  refill if offset >in !  interpret-line interpret-lines then ;

: (resume) ( i*x text u offset name u2 line# -- j*x ) ['] resume-text nested ;

\ Without a name it runs MAIN, if the program has defined that and never looked it up.
: (run-entry) {: addr u -- :}
  open-definition @ if s" the source ends inside a definition" mismatched then
  u if addr u find-own dup 0= if addr u undefined then
  else s" main" find-own dup if dup referred-flag flagged? 0= and then then
  ?dup if name>interpret execute then ;
