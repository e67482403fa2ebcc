\ Loops over memory, downwards, and in the text interpreter.

create row 1 , 2 , 3 ,

: upwards ( u -- i*x ) row swap cell array>mem mem+do i @ loop ;
: downwards ( u -- i*x ) row swap cell array>mem mem-do i @ loop ;
T{ 3 upwards 0 upwards 3 downwards 0 downwards 1 downwards -> 1 2 3  3 2 1  1 }T

: pairs ( -- i*x ) row 3 cells 2 cells mem+do row 2 cells cell mem-do j @ 10 * i @ + loop loop ;
T{ pairs -> 12 11 32 31 }T

: before-two ( -- i*x ) row 3 cells cell mem+do i @ 2 = ?leave  2 0 do j @ loop loop ;
T{ before-two -> 1 1 }T

: down-to ( limit start -- i*x ) -[do i -1 +loop ;
T{ 1 3 down-to 2 2 down-to 3 1 down-to -> 3 2 1 2 }T
: remaining ( -- i*x ) 3 0 do delta-i loop ;
T{ remaining -> 3 2 1 }T

T{ 3 0 [do] [i] [loop] -> 0 1 2 }T
T{ 0 0 [?do] 2 0 [do] 9 [loop] [loop] 5 -> 5 }T
T{ 0 4 [do] [i] -2 [+loop] -> 4 2 0 }T
T{ 2 [for] [i] [next] -> 2 1 0 }T
T{ 2 0 [do] 2 0 [do] [i] [loop] [i] 10 + [loop] -> 0 1 10 0 1 11 }T
T{ 1 [begin] 2* dup 20 > [until] -> 32 }T
T{ 3 [begin] dup [while] dup 1- [repeat] -> 3 2 1 0 }T

create squares 4 0 [do]
  [i] dup * ,
[loop]
T{ squares 3 th@ -> 9 }T

: unrolled ( -- n ) 0 [ 4 0 ] [do] [i] + [loop] ;
T{ unrolled -> 6 }T

: unsigned-down ( -- i*x ) 0 2 u-[do i -1 +loop  0 2 u-do i 1 -loop ;
T{ unsigned-down -> 2 1 0 2 1 }T
: interpreted-indices ( -- i*x ) [ 2 0 ] [do] int-[i] literal [loop] ;
T{ interpreted-indices -> 0 1 }T
