\ After each definition stands its inferred effect.

: nothing ;                                                   \ ( 0 -- 0 )
: shuffle rot over 3 pick ;                                   \ ( 3 -- 5 )
: rolls 4 roll ;                                              \ ( 5 -- 5 )
: mixed s>f f+ f0< ;                                          \ ( 1 -- 1 ) ( F: 1 -- 0 )
: locals {: a f: b :} b a a ;                                 \ ( 1 -- 2 ) ( F: 1 -- 1 )
: one-path if 1+ then ;                                       \ ( 2 -- 1 )
: loops 0 ?do i + loop ;                                      \ ( 2 -- 1 )
: parks >r 1+ r> ;                                            \ ( 2 -- 2 )
: literal-flag 0 if drop then ;                               \ ( 0 -- 0 )

\ Paths that never return do not count.
: fails 5 throw ;                                             \ ( 0 -- 0 ) noreturn
: guards dup 0< if 1 2 fails then ;                           \ ( 1 -- 1 )
: rethrows dup if throw then 1+ ;                             \ ( 1 -- 1 )
: spins begin again ;                                         \ ( 0 -- 0 ) noreturn

: fib dup 2 < if exit then dup 1- recurse swap 2 - recurse + ;  \ ( 1 -- 1 )
: spreads dup if dup 1- recurse then ;                        \ varies
: digs ?dup if swap >r 1- recurse r> then ;                   \ varies

: unequal if 1 then ;                                         \ varies
: grows 0 do i loop ;                                         \ varies
: counts depth ;                                              \ varies
: picks pick ;                                                \ varies
: runs execute ;                                              \ varies
: runs-literal ['] fib execute ;                              \ ( 1 -- 1 )

\ A flag that is tested at once decides the depth.
: asks ?dup if . then ;                                       \ ( 1 -- 0 )
: asks-not ?dup 0= if 1 then ;                                \ ( 1 -- 1 )
: gcd begin ?dup while tuck mod repeat ;                      \ ( 2 -- 1 )
: asks-late ?dup 1+ ;                                         \ varies
: lookup dup if true else drop false then ;                   \ varies
: looks-up lookup if 1+ else 0 then ;                         \ ( 1 -- 1 )
: looks-up-not lookup 0= if 0 then ;                          \ ( 1 -- 1 )
: catches-level ['] fib catch ;                               \ ( 1 -- 2 )
: catches ['] asks catch if drop then ;                       \ ( 1 -- 0 )
: passes-on ['] gcd catch throw ;                             \ ( 2 -- 1 )
: catches-late ['] asks catch ;                               \ varies

\ A word that leaves its caller counts as part of it.
: ?return if rdrop then ;
: returns-early dup ?return 1+ ;                              \ ( 1 -- 1 )
: 0; dup 0= if drop rdrop then ;
: prints-nonzero 0; . ;                                       \ ( 1 -- 0 )
