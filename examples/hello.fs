\ A first program: locals, a loop and a recursive word.

: gcd {: a b -- n :}  b 0= if a else b  a b mod  recurse then ;

: main ( -- )
  ." Hello from ARM64!" cr
  13 10 do  ." gcd(" i 0 .r ." , 60) = "  i 60 gcd . cr  loop ;
