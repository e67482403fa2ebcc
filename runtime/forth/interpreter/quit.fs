\ QUIT, which interprets standard input up to its end.

internal

\ Start-up code sets this once the system's variables are the executable's own.
variable (handed-over)

: prompt ( -- ) 0 terminal? if state @ if ."  compiled" else ."  ok" then cr then ;

: recover ( i*x n -- )
  flush-output report-throw  clearstacks  0 abandon-to  state off ;

: converse ( -- )
  s" <stdin>" 0 start-file  stdin input input>file !  0 abandon-to  state off
  begin terminal-by-lines refill while
    ['] interpret-line catch ?dup if dup note-throw recover else prompt then
  repeat ;

:runtime quit ( -- ) (handed-over) @ if ['] converse nested then bye ;
