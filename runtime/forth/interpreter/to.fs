\ TO and its kin.

internal

: value-type ( xt -- type )
  token>action @ case ['] 2@ of double-type endof  ['] f@ of float-type endof  cell-type swap endcase ;

: add-to-type ( type -- xt )
  case double-type of ['] (2+!) endof  float-type of ['] f+! endof  ['] +! swap endcase ;

\ Gives the body of a word, and the token that does op to it.
: accessor {: addr u op -- body xt :}
  addr u need-found name>interpret {: xt :}
  xt constant-flag flagged? if addr u s" is a constant, so it cannot be changed" -32 fail-because then
  xt has-body? 0= if addr u s" is not a value, a deferred word or a local" -32 fail-because then
  xt >body  xt value-type op case
    to-store of type>store @ endof
    to-add of add-to-type endof
    to-fetch of type>fetch @ endof
    xt upset-by  nip ['] noop swap
  endcase ;

: cannot-change ( c-addr u -- ) s" is an address, so it cannot be changed" -32 fail-because ;

\ A slot that has not been named yet becomes a value, which is an error only if a } does end the definition.
: to-local, {: local op -- :}
  local local>slot @ value-slot =  local local>read @ 0= and if
    local local>address? off  local local>name 2@ definition def>assigned 2!
  then
  local local>address? @ if local local>name 2@ cannot-change then
  op to-address = if local local>name 2@ s" is a local that has no address" -32 fail-because then
  op to-fetch = if local fetch-local, exit then
  op to-add = if
    local token-local? if local local>name 2@ s" holds a token, so nothing can be added" -32 fail-because then
    local fetch-local,  local local>type @ type>add @ call,
  then
  local store-local,  local local>set on ;

:runtime (to) ( i*x op "name" -- j*x )
  need-name 2dup find-local ?dup if local-too-early then  rot accessor execute ;

:runtime (to,) {: op -- :}
  need-name 2dup find-local ?dup if op to-local, 2drop else op accessor swap number, call, then ;
