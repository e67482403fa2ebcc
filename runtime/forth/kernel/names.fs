\ Name tokens, and the words that look names up.

: name>string ( nt -- c-addr u ) token>name @ dup if dup cell - @ else 0 then ;
: name>interpret ( nt -- xt ) token>xt @ ;
: immediate? ( nt -- flag ) token>flags @ immediate-flag and 0<> ;
: >name ( xt -- nt|0 ) dup token>name @ 0<> and ;

: name>compile ( nt -- x xt )
  dup token>compile @ if token>compile @ ['] execute exit then
  dup name>interpret swap immediate? if ['] execute else ['] compile, then ;

internal

: name>found ( nt -- xt 1|-1 )
  dup token>compile @ state @ and if token>compile @ 1 exit then
  dup name>interpret swap immediate? if 1 else -1 then ;

: parse-found-name ( "name" -- nt ) parse-name find-name dup 0= -13 and throw ;

external

: find ( c-addr -- c-addr 0 | xt 1 | xt -1 ) dup count find-name dup if nip name>found then ;
: search-wordlist ( c-addr u wid -- 0 | xt 1 | xt -1 ) find-name-in dup if name>found then ;

: traverse-wordlist ( i*x xt wid -- j*x )
  (newest) {: xt nt :}
  begin nt while nt xt execute while nt (older) to nt repeat then ;

: [compile] ( "name" -- ) parse-found-name name>compile drop compile, ; compiling

: synonym ( "new" "old" -- )
  parse-name dup 0= -16 and throw  parse-found-name {: nt :}  nextname
  nt name>interpret  nt token>compile @  nt token>flags @ (alias) ;
