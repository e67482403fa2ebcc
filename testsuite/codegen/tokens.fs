\ EXECUTE of proven targets is a choice among direct calls, and no item goes through the stack in memory (x28).

: bump ( n -- n' ) 1+ ;
: scramble ( n -- n' ) dup 3 rshift xor ;
create steps ' bump , ' scramble ,
defer step  ' scramble is step
: times ( i*x xt n -- j*x ) 0 ?do dup >r execute r> loop drop ;
: halve ( n -- n/2 true | false ) dup 1 and if drop false else 2/ true then ;

: by-defer ( x n -- x' ) 0 ?do step i + loop ;
\ lacks: blr|x28|bl\s
: by-table ( x n -- x' ) 0 ?do dup 1 and cells steps + @ execute loop ;
\ lacks: blr|x28
: by-argument ( x n -- x' ) ['] scramble swap times ;
\ lacks: blr|x28
: by-flag ( n -- n' ) begin dup halve while nip repeat ;
\ lacks: x28

: main ( -- ) argc @ dup by-defer argc @ by-table argc @ by-argument by-flag . ;
