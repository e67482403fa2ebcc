\ The word that runs when the interpreter has come to the end of the source.

internal

\ The compiler sets this to the name of the word that --entry has chosen, or to an empty one.
2variable (entry-name)

\ Without a name it runs MAIN, if the program has defined that and never looked it up.
: (run-entry) ( i*x -- j*x )
  open-definition @ if s" the source ends inside a definition" mismatched then
  (entry-name) 2@ {: addr u :}  0 0 (entry-name) 2!
  u if addr u find-own dup 0= if addr u undefined then
  else s" main" find-own dup if dup referred-flag flagged? 0= and then then
  ?dup if name>interpret execute then ;

\ With --entry, a BYE in a file ends the source and not the program.
: ends-source? ( nt -- flag ) ['] bye =  (entry-name) 2@ nip and  source-id (source-file) = and ;
