\ The last resort: start-up code calls (RESUME) to interpret the source that the compiler has left.

internal

\ The text starts with the line of that number.
: enter-text {: text u offset name u2 line# -- flag :}
  text u name u2 start-text  line# 1- input input>line# !  refill dup if offset >in ! then ;

: resume-text ( i*x text u offset name u2 line# -- j*x ) enter-text if interpret-line interpret-lines then ;

: (resume) ( i*x text u offset name u2 line# -- j*x ) ['] resume-text nested ;
