\ As targets.fs, in a program whose input can store any token anywhere. So each EXECUTE
\ stays open, and the words that are called directly are those that it tests for.

: t-inc 1+ ;  : t-dec 1- ;  : t-dbl 2* ;  : t-neg negate ;  : t-half 2/ ;  : t-any ?dup ;
: t-fail abort ;
: ?return if rdrop then ;  : t-leaves dup ?return 1+ ;
: n argc @ ;

defer step  ' t-inc is step
: through-defer step ;                                        \ open t-inc
defer unset
: through-unset unset ;                                       \ open
' t-fail value hook
: set-hook n if ['] t-dbl else ['] t-neg then to hook ;
: through-value hook execute ;                                \ open t-dbl t-neg

create brief ' t-inc , ' t-dec , ' t-dbl , ' t-neg , ' t-half ,
: through-table cells brief + perform ;                       \ open t-dbl t-dec t-half t-inc t-neg
create mixed ' t-inc , ' t-dec , ' t-dbl , ' t-neg , ' t-any ,
: through-mixed-table cells mixed + perform ;                 \ open

: method create cells , does> @ over @ + @ execute ;
0 method first  1 method second
create class ' t-inc , ' t-dec ,  create object class ,
: through-method object second ;                              \ open t-dec

create borrowers ' t-inc , ' i ,
: beside-a-borrower 2 0 do borrowers i cells + perform loop ; \ open
defer leaves  ' t-leaves is leaves
: before-a-leaver leaves ;                                    \ open

: main next-arg evaluate ;
