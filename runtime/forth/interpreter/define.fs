\ Tokens made at run time, and the words that define data. Each such token is a closure.

internal

64 constant /token
4096 constant max-name

\ A compiled word with one of these flags has something in its token's body.
16 constant forward-flag  \ the cell for the token that is to define it
64 constant twin-flag     \ a twin that may work on a return address, as RDROP does

: closure? ( xt -- flag ) @ (closure) = ;

: new-token {: body action -- xt :}
  /token store-area claim {: xt :}
  (closure) xt !  body xt token>body !  action xt token>action !  xt xt token>xt !  xt ;

: keep-name {: addr u -- addr2 :}
  u max-name u> if addr u -19 fail-on then
  u cell+ store-area claim  u over !  cell+  addr over u move ;

\ NEXTNAME leaves here the name as a token holds it, and a flag that it has done so.
2variable given-name

:runtime nextname ( c-addr u -- ) dup if keep-name else nip then  true given-name 2! ;

: take-name ( "name" -- addr|0 )
  here here-before !  given-name 2@ if 0 0 given-name 2! else drop need-name keep-name then ;

: named-token {: body action name -- nt :}
  body action new-token  name over token>name !
  name if align  dup (latest) ! then  dup (latestnt) ! ;

: define-token ( body action name -- nt ) dup >r named-token  r> if dup get-current reveal-in then ;

:runtime latest ( -- nt|0 ) (latest) @ let-out ;
:runtime latestnt ( -- nt|0 ) (latestnt) @ let-out ;

: newest-token ( -- nt ) (latestnt) @ dup 0= if s" there is no definition yet" -21 fail then  dup upset-by ;

:runtime immediate ( -- ) newest-token immediate-flag set-flag ;
:runtime compile-only ( -- ) newest-token compile-only-flag set-flag ;

\ Bodies are kept apart and aligned as the compiler does it.
: new-body ( -- addr ) align  here negate 15 and 16 + allot  here ;
:runtime create ( "name" -- ) take-name {: name :}  new-body ['] noop name define-token drop ;

:runtime (variable) ( "name" -- ) create ;
:runtime (value) {: action size -- addr :}
  take-name {: name :}  new-body  size allot  dup action name define-token drop ;
:runtime (freeze) ( -- ) newest-token constant-flag set-flag ;
:runtime (keep) ( i*x xt -- j*x ) execute ;

:runtime (alias) {: xt compiles flags -- :}
  xt name>interpret dup ['] execute take-name define-token {: nt :}
  nt token>xt !  compiles nt token>compile !
  nt flags [ immediate-flag compile-only-flag or ] literal and set-flag ;

\ Says whether a token stands for data, as opposed to code or another token.
: has-body? {: nt -- flag :} nt closure?  nt threaded? 0= and  nt name>interpret nt = and ;

:runtime set-does> ( xt -- )
  (latestnt) @ {: nt :}
  nt if nt has-body? else false then 0= -31 and throw  nt upset-by
  name>interpret nt token>action !  nt constant-flag clear-flag ;

:runtime forward ( "name" -- ) unfinished-code ['] run-thread take-name define-token forward-flag set-flag ;
