\ The blocks that declare locals: { }, {: :}, <: :> and LOCALS| |.

internal

: buffer-size ( "text]" -- u )
  state @ depth {: old before :}
  state off  size-text [: input input>lines? on interpret ;] execute-parsing  old state !
  depth before <> if s" the size of a buffer must be one number" -24 fail then ; 0 1 promised

: parse-local {: addr u -- local :}
  addr u specifier over if specified-name 2swap new-local exit then 2drop
  addr u buffer-name? if addr u buffer-type true new-local  buffer-size over local>size ! exit then
  addr u cell-type false new-local ;

: visible ( -- local|0 ) definition def>scope @ ;

\ Declares names, executes xt for each, and gives the name that has ended them.
: declare-names {: xt -- c-addr u :}
  begin block-name 2dup ends-names? 0= while parse-local dup declare xt execute repeat ; 1 2 promised

\ Executes xt for the locals that have been declared since, the newest first.
: each-since {: since xt -- :}
  visible begin dup since <> while dup xt execute local>previous @ repeat drop ; 2 0 promised

\ The outs are read a line at a time. A comment, or a specifier and its name, may span lines.
variable in-comment
2variable last-specifier

: +out ( link local -- link2 ) /out work-area claim  tuck out>local !  tuck swap ! ;
: +plain-out ( link c-addr u -- link2 ) cell-type false new-local +out ;

: take-out {: link addr u -- link2 :}
  last-specifier 2@ nip if link  addr u last-specifier 2@ specifier new-local +out  0 0 last-specifier 2! exit then
  addr u specifier drop if addr u work-area claim-copy last-specifier 2!  link exit then
  link addr u +plain-out ;

: parse-line-of-outs ( link1 "names" -- link2 )
  begin
    in-comment @ if skip-comment? 0= in-comment ! then
    parse-name {: addr u :} u
  while
    addr u s" (" str= if in-comment on
    else addr u skip-line-comment? addr u dashes? or 0= if addr u take-out then then
  repeat ;

\ A specifier with no name after it is a name itself.
: parse-outs {: outs -- :}
  in-comment off  0 0 last-specifier 2!
  outs outs>first begin find-closer over 0= while
    2drop parse-line-of-outs  refill 0= if unclosed-block then
  repeat {: closer size :}
  source 2>r  source drop closer over - source!  parse-line-of-outs
  2r> source!  closer size + parse-from
  last-specifier 2@ dup if +plain-out else 2drop then drop ;

\ Finds a name among the locals that have been declared since: the last argument that has it, or else the first other.
: own-local {: addr u since arguments | own -- local|0 :}
  visible begin {: local :} local since <> while
    local local>name 2@ addr u same-name? if
      local scope-depth arguments scope-depth <= if local exit then  local to own
    then
    local local>previous @
  repeat own ;

\ An out that is named like one of its block's locals is that local.
: declare-out {: out since arguments slots? -- :}
  out out>local @ dup local>name 2@ since arguments own-local {: local own :}
  own if
    own buffer? if own local>name 2@ s" is a buffer, so it cannot be a result" -24 fail-because then
    own out out>local ! exit
  then
  slots? if local local>address? on  result-slot local local>slot ! then  local declare  out out>fresh on ;

: declare-outs {: outs since arguments slots? -- :}
  outs outs>first begin @ dup while dup since arguments slots? declare-out repeat drop
  slots? outs outs>always !
  definition def>results  dup @ outs outs>older !  outs swap ! ;

\ Compiles a block whose last argument takes the top of the stack.
: parse-block ( opener u "block" -- outs before arguments )
  opens-block? drop  visible /outs work-area claim {: before outs :}
  ['] drop declare-names  before ['] store-local, each-since
  visible {: arguments :}
  begin 2dup bar? while 2drop ['] zero-local, declare-names repeat
  dashes? if outs parse-outs then
  outs before arguments ; noinline

: slot-form? ( -- flag )
  definition {: def :}
  def def>form @ 0= if
    def def>quotation? @ s" }" search-order or 0= dup if drop ends-with-brace? then
    if slot-form else plain-form then def def>form !
  then
  def def>form @ slot-form = ;

: make-slot {: local -- :} local local>address? @ 0= if local local>address? on  value-slot local local>slot ! then ;

:runtime {: ( "block" -- ) s" {:" parse-block 2drop drop ;
:runtime <: ( "block" -- ) s" <:" parse-block false declare-outs ;

:runtime { ( "block" -- )
  s" {" parse-block slot-form? if dup ['] make-slot each-since true declare-outs else 2drop drop then ;

:runtime locals| ( "block" -- )
  s" locals|" opens-block? drop  ['] store-local, declare-names dashes? if skip-outs then ;
