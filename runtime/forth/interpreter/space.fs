\ The memory of the run-time interpreter, which is apart from the program's data
\ space and is never executable. Each area is mapped when it is first needed.

internal

$40000000 constant /area

0
field: area>base
field: area>used
constant /area-record

create store-area /area-record allot  \ tokens, names, word lists and strings
create code-area /area-record allot   \ threaded code
create work-area /area-record allot   \ what is known of the open definitions

\ Private, anonymous and without reserve.
: map-area {: area -- :}
  0 /area 3 $4022 -1 0 222 (syscall) dup 0< -8 and throw  area area>base ! ; noinline

: area-base ( area -- addr ) dup area>base @ 0= if dup map-area then area>base @ ;
: area-here ( area -- addr ) dup area-base swap area>used @ + ;

\ Gives u bytes of zeros, at an aligned address.
: claim {: u area -- addr :}
  u /area area area>used @ - u> -8 and throw
  area area-here dup u erase  u aligned area area>used +! ; noinline

: claim-copy {: addr u area -- addr2 u :} u area claim  addr over u move  u ;
: keep-string ( c-addr1 u -- c-addr2 u ) store-area claim-copy ;
