\ After a definition stands what EXECUTE becomes in all that it runs: the words
\ whose names start with "t-" that it calls, and "open" if an EXECUTE is left.

: t-inc 1+ ;  : t-dec 1- ;  : t-dbl 2* ;  : t-neg negate ;  : t-sum + ;
: n argc @ ;

defer step  ' t-inc is step
: through-defer step ;                                        \ t-inc
defer copy
: through-defer-words ['] step defer@ ['] copy defer! copy ;  \ t-inc
0 value hook
: set-hook n if ['] t-dbl else ['] t-neg then to hook ;
: through-value hook execute ;                                \ t-dbl t-neg

create steps ' t-inc , ' t-dec , ' t-dbl , ' t-neg ,
: through-table 3 and cells steps + @ execute ;               \ t-dbl t-dec t-inc t-neg
create pairs ' t-inc , ' t-sum , 0 ,  ' t-dec , ' t-sum , 0 ,
: through-field 1 and 3 * cells pairs + @ execute ;           \ t-dec t-inc

: times 0 ?do dup >r execute r> loop drop ;
: twice 2 times ;
: as-argument ['] t-dbl n times ;                             \ t-dbl
: passed-on ['] t-sum twice ;                                 \ t-sum
: in-a-local ['] t-neg {: xt :} xt execute xt execute ;       \ t-neg

: table create does> swap cells + @ execute ;
table unary ' t-dec , ' t-neg ,
table binary ' t-sum ,
: through-child 1 and unary ;                                 \ t-dec t-neg
: through-other-child 0 binary ;                              \ t-sum

: compose create , , does> 2@ >r execute r> execute ;
' t-inc ' t-dbl compose both
: through-closure ['] both twice ;                            \ t-dbl t-inc

create class ' t-dbl ,  variable object
: construct class object ! ;
: through-pointers object @ @ execute ;                       \ t-dbl

create copied ' t-inc ,  create computed ' t-inc ,  create lost ' t-inc ,
: spoil  computed copied 1 cells move  ['] t-dec n xor computed !  ['] t-dec lost n or ! ;
: through-copied copied @ execute ;                           \ open t-inc
: through-computed computed @ execute ;                       \ open t-inc
: through-lost lost @ execute ;                               \ open t-inc

create performed ' t-neg ,
: through-perform performed perform ;                         \ t-neg

: main
  set-hook construct spoil  n n n n through-defer through-defer-words through-value n through-table n through-field
  as-argument passed-on in-a-local n through-child through-other-child through-pointers through-closure .
  n through-perform through-copied through-computed through-lost . ;
