\ The definitions that are being compiled, and the locals that are visible in them.

internal

0
field: def>outer
field: def>name          \ the token that ; reveals
field: def>list          \ where it does so; 0 if it is not to
field: def>skip          \ the jump that takes the outer definition past this one's code
field: def>leave         \ the outer definition's (LEAVE)
field: def>state         \ and STATE
field: def>quotation?
field: def>form          \ how it ends, which is guessed at its first {
field: def>needs-brace   \ it has code that is right only in the slot form
2field: def>assigned     \ the name of a slot that TO has changed, which is right only outside it
dup constant part-offset \ DOES> starts the other fields afresh
field: def>token
field: def>start
field: def>open          \ how many items it has on the control-flow stack
field: def>unresolved    \ how many labels it jumps to and has not placed
field: def>dead          \ no path leads to the next instruction
field: def>scope         \ the newest visible local
field: def>#locals
field: def>frame         \ its size
field: def>zeroed        \ the frame starts as zeros
field: def>results
constant /definition

1 constant plain-form
2 constant slot-form

1 constant value-slot
2 constant result-slot

variable open-definition

: no-definition ( -- ) s" code is compiled, but no definition is open" -14 fail ;
: definition ( -- def ) open-definition @ dup 0= if no-definition then ;

\ The visible locals form a list, whose tail is shared with the places before.
0
field: local>previous
field: local>depth     \ the length of the list
2field: local>name
field: local>type
field: local>address?  \ its name gives the address of its memory
field: local>slot      \ what it is only because its block is taken for the slot form, or 0
field: local>size
field: local>offset    \ from the frame
field: local>named     \ code has been compiled for it
field: local>read
field: local>set
constant /local

: scope-depth ( local|0 -- u ) dup if local>depth @ then ;

: common-scope ( local1 local2 -- local3 )
  begin 2dup <> while over scope-depth over scope-depth < if swap then  swap local>previous @ repeat drop ;

: same-name? {: a1 u1 a2 u2 -- flag :}
  u1 u2 <> if false exit then
  u1 0 ?do a1 i + c@ toupper a2 i + c@ toupper <> if false unloop exit then loop true ;

: find-local {: addr u -- local|0 :}
  open-definition @ dup if def>scope @ then
  begin dup while dup local>name 2@ addr u same-name? 0= while local>previous @ repeat then ;

: refuse-local ( c-addr u -- )
  2dup find-local if s" is a local, so it has no token" -32 fail-because then 2drop ;

: local-too-early ( local -- )
  local>name 2@ s" is a local, so it has no value while its definition is compiled" -14 fail-because ;
