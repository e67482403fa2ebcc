\ ALLOCATE, FREE and RESIZE.

\ Asking for the arguments keeps the compiler from allocating in place of the executable.
: alloc ( u -- addr ) argc drop allocate throw ;
: filled? {: addr u char -- flag :} addr u char skip nip 0= ;

T{ 0 alloc 15 and  1 alloc 15 and  5000 alloc 15 and -> 0 0 0 }T
T{ 0 free -> 0 }T

\ Sizes that no machine has fail, and leave the block alone.
T{ -1 allocate -> 0 -524 }T
T{ 1 62 lshift allocate -> 0 -524 }T
T{ 8 alloc dup -1 resize -rot = -> -524 true }T
T{ 8 alloc dup -9 resize -rot = -> -524 true }T

\ Freed memory is used again.
T{ 40 alloc dup free drop 40 alloc = -> true }T
T{ 9000 alloc 9000 alloc drop dup free drop 9000 alloc = -> true }T

\ Neighbours merge, in whatever order they are freed.
: merges? {: | a b c -- flag :}
  100000 alloc to a  100000 alloc to b  100000 alloc to c  100000 alloc drop
  a free throw  c free throw  b free throw  300000 alloc a = ;
T{ merges? -> true }T

: freed-twice ( -- ior ) 500000 alloc 500000 alloc drop dup free throw free ;
T{ freed-twice -> -60 }T

\ Small blocks do not keep their memory from blocks of another size.
: chain ( size n -- list ) 0 swap 0 do over alloc tuck ! loop nip ;
: unchain ( list -- ) begin dup while dup @ swap free throw repeat drop ;
: spread ( -- u )
  8 alloc 0 1000 40 do i 1000000 i / chain dup rot max swap unchain 16 +loop swap - ;
T{ spread 8000000 < -> true }T

\ RESIZE keeps the contents, and the last block grows where it is.
T{ 0 10 resize swap 0<> -> 0 true }T
: grown ( -- flag )
  10 alloc dup 10 7 fill  10 alloc drop  100000 resize throw 10 7 filled? ;
T{ grown -> true }T
T{ 20000000 alloc dup 40000000 resize throw = -> true }T
T{ 5000 alloc dup 10 resize throw = -> true }T

\ Random traffic: no block is ever disturbed by another.
256 constant slots
create addrs slots cells allot
create sizes slots cells allot
variable state#
: roll-die ( u -- n ) state# @ 6364136223846793005 * 1442695040888963407 + dup state# ! um* nip ;
: any-size ( -- u ) 1 15 roll-die lshift roll-die ;
: churn {: | faults -- faults :}
  addrs slots cells erase  sizes slots cells erase  1 state# !
  6000 0 do
    slots roll-die any-size {: slot size :}
    addrs slot th@ sizes slot th@ {: addr old :}
    addr old slot filled? 0= faults - to faults
    2 roll-die if
      addr free throw size alloc
    else
      addr size resize throw  dup old size min slot filled? 0= faults - to faults
    then
    dup size slot fill  addrs slot th!  size sizes slot th!
  loop faults ;
T{ churn -> 0 }T

T{ s" abc" save-mem s" abc" str= -> true }T
T{ s" abc" save-mem 2 extend-mem -rot - -> 5 3 }T
2variable block#
T{ s" abc" save-mem block# 2!  block# free-mem-var block# 2@ -> 0 0 }T
