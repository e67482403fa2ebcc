\ Literals of every kind.

internal

\ Pushes what a name stands for, and gives the word that compiles that.
: literal-of {: addr u -- i*x xt :}
  addr u char-literal? if dpl on ['] literal exit then drop
  addr u integer? if dpl @ 0< if drop ['] literal else ['] 2literal then exit then 2drop
  addr u string>float if ['] fliteral exit then
  addr c@ '"' = if addr 1+ parse-from (parse-escaped) ['] 2literal exit then
  addr c@ '`' = if addr u 1 /string search-order ?dup if name>interpret let-out ['] literal exit then then
  addr u undefined ; noinline
