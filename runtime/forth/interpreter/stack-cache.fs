\ Stack caching: what the translator knows of the top items of the data, return and float stacks.
\
\ A cached item is a register plus a constant. So literals, shuffles and the addresses of
\ fields and locals take no code. The items under the cached ones are in memory. Several
\ items may share a register, which is therefore written only when no item has it.

internal

0
field: item>offset
field: item>register  \ ZR for a literal
constant /item

0
field: cache>pool     \ the set of the registers that its items may have
field: cache>limit    \ the most items that it holds between two operations
field: cache>first    \ where paths meet, the deepest item is in this register, and the others in the next ones
field: cache>pointer  \ the register that points to the items in memory
field: cache>count
field: cache>height   \ of the whole stack, over what it was when the word began
field: cache>top      \ an index into the ring of items
16 /item * +field cache>items
constant /cache

\ The limits leave seven registers for the operands and results of one operation.
: cache, ( pointer first limit pool -- ) , , , ,  /cache 4 cells - allot ;
create caches  28 0 8 $01F8FDFF cache,  rsp 10 6 $01F8FDFF cache,  27 32 8 $FFFF00000000 cache,
3 /cache * constant /caches

caches constant data-cache
caches /cache + constant return-cache
caches /cache 2* + constant float-cache
: all-caches ( -- end start ) caches /caches bounds ;

\ A word is closed if it uses only its own items of the return stack, leaves none there, and calls only closed
\ words. It is taken to be so until it proves open. Then its code checks each reach, as threaded code does.
variable open-word

\ This pass over the word has assumed something false, so its code will be dropped.
variable stale

: note-open ( -- ) open-word @ 0= if open-word on  stale on then ;

: cached ( cache -- n ) cache>count @ ;
: nth-item ( n cache -- item ) tuck cache>top @ swap - 15 and /item * + cache>items ;
: deepest ( cache -- n ) cached 1- ;

\ Registers

: used-registers ( -- set )
  0 all-caches do i cached 0 ?do 1 i j nth-item item>register @ lshift or loop /cache +loop ; noinline

: free-register {: wanted cache -- register :}
  cache cache>pool @ used-registers invert and  dup wanted rshift 1 and if drop wanted else log2 then ; noinline

: home-register ( n cache -- register ) cache>first @ + ;

\ Gives the register of an item, after adding its offset to it.
: settle-item {: n cache -- register :}
  n cache nth-item {: item :}  item 2@ {: register offset :}
  offset 0= if register exit then
  zr item item>register !
  register zr = if cache deepest n - cache home-register else register then cache free-register
  dup register offset add-constant,  dup 0 item 2! ; noinline

\ Between the cache and memory

: load-floor, ( -- ) scratch1 sp-base floor-offset load-cell, ;

\ Throws unless the top n items of the return stack are within reach.
: check-reach, {: n cache -- :}
  cache return-cache <> if exit then
  n cache cache>height @ > if note-open then
  open-word @ 0= if exit then
  load-floor,  scratch1 dup cache cached 1+ n - cells add-constant,  rsp scratch1 compare-registers,
  if-below skip,  (linkage) linkage>out-of-reach @ call-address,  end-skip ; noinline

\ Adds an item under the cached ones, of which there are to be n.
: add-deepest {: n cache -- register :}
  n 1- cache cached - cache home-register cache free-register
  dup 0 cache cached cache nth-item 2!  1 cache cache>count +! ; noinline

\ Sees to it that n items are cached.
: need-items {: n cache -- :}
  cache cached n >= if exit then  n cache check-reach,
  begin
    n cache add-deepest
    cache cached n < if n cache add-deepest swap cache cache>pointer @ pop-pair, else cache cache>pointer @ pop, then
  cache cached n = until ; noinline

\ Sees to it that at most n are.
: spill {: n cache -- :}
  begin cache cached n > while
    cache deepest cache settle-item
    cache deepest n > if cache deepest 1- cache settle-item  cache cache>pointer @ push-pair, -2
    else cache cache>pointer @ push, -1 then  cache cache>count +!
  repeat ; noinline

: flush-caches ( -- ) all-caches do 0 i spill /cache +loop ; noinline
: trim-caches ( -- ) all-caches do i cached i cache>limit @ > if i cache>limit @ i spill then /cache +loop ;

\ Pushing and popping

: resize-cache {: n cache -- :} n cache cache>count +!  n cache cache>height +!  n cache cache>top +! ;
: push-item {: register offset cache -- :} 1 cache resize-cache  register offset 0 cache nth-item 2! ; noinline
: push-literal ( x -- ) zr swap data-cache push-item ;

\ Its register is free from then on, so an operation gets all its operands before it pops one.
: pop-item {: cache -- register offset :} 1 cache need-items  0 cache nth-item 2@  -1 cache resize-cache ; noinline

: push-result {: cache -- register :}
  cache cached cache home-register cache free-register  dup 0 cache push-item ; noinline

: pop-register {: cache -- register :} 1 cache need-items  0 cache settle-item  -1 cache resize-cache ; noinline

: pop-registers {: cache -- rn rm :}
  2 cache need-items  1 cache settle-item  0 cache settle-item  -2 cache resize-cache ; noinline

: literal-item? ( n -- flag ) data-cache nth-item item>register @ zr = ;
: top-literal ( -- x ) 0 data-cache nth-item @ ;

: drop-item {: cache -- :}
  cache cached if -1 cache resize-cache exit then
  1 cache check-reach,  cache cache>pointer @ dup cell add-constant,  -1 cache cache>height +! ; noinline

: copy-item {: n from onto -- :}
  n from cached < if n from nth-item 2@ onto push-item exit then
  n 1+ from check-reach,  n from cached - cells {: offset :}
  onto push-result  from cache>pointer @ offset load-cell, ; noinline

: move-item {: n from onto -- :}
  n 1+ from need-items  n from nth-item 2@
  0 n -do i 1- from nth-item 2@ i from nth-item 2! 1 -loop
  -1 from resize-cache  onto push-item ; noinline

\ Where paths meet

: rename-register {: old new -- :}
  all-caches do
    i cached 0 ?do i j nth-item item>register dup @ old = if new swap ! else drop then loop
  /cache +loop ;

: send-home {: item home cache -- :}
  item 2@ {: register offset :}
  register home = offset 0= and if exit then
  zr item item>register !  used-registers home rshift 1 and  register item item>register !
  if home cache free-register  dup home 0 add-constant,  home swap rename-register then
  home item 2@ add-constant,  home 0 item 2! ;

\ Leaves n items cached, in their home registers. It does not change the flags.
: normalize {: n cache -- :}
  n cache spill  n 0 ?do n 1- i - cache nth-item  i cache home-register  cache send-home loop ; noinline

: assume-normal {: n cache -- :}
  n cache cache>count !  n 0 ?do i cache home-register 0  n 1- i - cache nth-item 2! loop ; noinline
