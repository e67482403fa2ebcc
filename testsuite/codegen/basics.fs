\ What the manual promises of optimized code. The format is in ../codegen_test.go.

: shuffles ( a b c -- n ) rot swap over + nip swap 2dup drop - nip ;
\ lacks: ^(ldr|str|ldp|stp)
\ at most: 3

: with-locals {: a b c -- n :} a b * c + ;
\ has: ^madd
\ lacks: x9
\ at most: 2

: balanced ( a b -- n ) >r 1+ r> xor ;
\ at most: 3

: counted ( n -- x ) 1 swap 0 ?do  dup 3 rshift xor i +  loop ;
\ loop lacks: ^(ldr|str|bl)
\ loop at most: 5

: tenth ( n -- n ) 10 / ;
\ lacks: div

: unfused ( F: a b c -- r ) f* f+ ;
\ lacks: fmadd
\ at most: 3
