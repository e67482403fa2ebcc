\ Locals. Each has memory in its definition's frame, which the library's words fetch and store.

internal

1024 constant max-locals
$1000000 constant max-frame

\ How to work on data in memory, be it a local or a value.
0
field: type>size
field: type>fetch
field: type>store
field: type>add  \ works on two values
constant /type

: type: ( size "name" "fetch" "store" "add" -- ) create , ' , ' , ' , ;

8 type: cell-type @ ! +
8 type: char-type c@ c! +
16 type: double-type 2@ 2! d+
8 type: float-type f@ f! f+
16 type: complex-type z@ z! z+
8 type: token-type @ ! noop
0 type: buffer-type noop noop noop

: new-local {: addr u type address? -- local :}
  /local work-area claim {: local :}
  addr u work-area claim-copy local local>name 2!
  type local local>type !  address? local local>address? !  type type>size @ local local>size !  local ;

: declare {: local -- :}
  definition {: def :}
  def def>#locals @ max-locals = if s" a definition may have 1024 locals" -8 fail then
  local local>size @ max-frame def def>frame @ - u> if s" the locals of a definition may take 16 MiB" -8 fail then
  1 def def>#locals +!
  local local>size @ 1 max aligned def def>frame +!  def def>frame @ negate local local>offset !
  def def>scope @  dup local local>previous !  scope-depth 1+ local local>depth !  local def def>scope ! ;

: buffer? ( local -- flag ) local>type @ buffer-type = ;
: token-local? ( local -- flag ) local>type @ token-type = ;
: address, ( local -- ) dup local>named on  local>offset @ op-local instruction, ;
: fetch-local, ( local -- ) dup address, local>type @ type>fetch @ call, ;

\ A buffer takes the address of its contents.
: store-local, {: local -- :}
  local address,
  local buffer? if local local>size @ number, ['] move else local local>type @ type>store @ then call, ;

: zero-local, {: local -- :}
  local local>size @ cell = if 0 number, local address, ['] !
  else local address, local local>size @ number, ['] erase then call, ;

: use-local, {: local -- :}
  local local>read on
  local local>address? @ if
    local local>slot @ if definition def>needs-brace on then  local address, exit
  then
  local fetch-local,  local token-local? if ['] execute call, then ;

\ Compiles code that compiles the local's value as a literal.
: postpone-local, {: local -- :}
  local local>address? @  local local>type @ complex-type = or if local local>name 2@ refuse-local then
  local fetch-local,
  local local>type @ case
    token-type of ['] compile, endof
    float-type of ['] fliteral endof
    double-type of ['] 2literal endof
    ['] literal swap
  endcase call, ;

:runtime (local) ( c-addr u -- )
  definition drop  dup if cell-type false new-local dup declare store-local, else 2drop then ;

\ Results

\ The outs of a block. They are a comment, unless the body names a fresh one or they are always pushed.
0
field: outs>older
field: outs>first
field: outs>always
constant /outs

0
field: out>next
field: out>local
field: out>fresh  \ it is not an argument or a value
constant /out

: named-out? ( out -- flag ) dup out>local @ local>named @  swap out>fresh @ and ;

: pushed? ( outs -- flag )
  dup outs>always @ swap outs>first begin @ dup while tuck named-out? or swap repeat drop ;

: result, ( out -- )
  dup out>fresh @ swap out>local @ {: fresh? local :}
  fresh? local local>read @ and  local local>set @ local local>address? @ or 0= and if
    local local>name 2@ s" is a result that is read, but never set" -32 fail-because
  then
  local fetch-local,  definition def>zeroed on ;

: results, {: outs -- :}
  outs 0= if exit then
  outs outs>older @ recurse
  outs pushed? if outs outs>first begin @ dup while dup result, repeat drop then ;
