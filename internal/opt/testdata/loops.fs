\ Rotation, counting, hoisting, induction variables and unrolling.

create row 256 cells allot  create table 4096 cells allot
variable seen
: note ( n -- ) seen @ 3 * + seen ! ; noinline

: rotated ( x y -- n ) 255 and begin dup while dup note 2/ repeat + seen @ + ;  \ want if=2 loop:if=1
: hoisted {: x y -- n :} y 15 and 0 ?do x y * i xor note loop seen @ ;  \ want mul=1 loop:mul=0
: stepped ( x y -- n ) 63 and bounds ?do i note 8 +loop seen @ ;  \ want loop:uge=0 loop:add=1 loop:sub=0
: odd-step ( x y -- n ) 63 and bounds ?do i note 7 +loop seen @ ;  \ want loop:uge=0 loop:add=1 loop:sub=0
: downward ( x y -- n ) 15 and over + do i note -1 +loop seen @ ;  \ want loop:not=0 loop:add=1 loop:sub=0
: far-downward ( x y -- n ) 63 and over + do i note -5 +loop seen @ ;  \ want loop:not=0 loop:add=1 loop:sub=0
: minus-loop ( x y -- n ) 63 and over + do i note 8 -loop seen @ ;  \ want loop:ule=0 loop:ugt=0 loop:add=1
: odd-minus-loop ( x y -- n ) 63 and over + -do i note 5 -loop seen @ ;  \ want loop:ule=0 loop:ugt=0 loop:add=1
: far-minus-loop ( x y -- n ) do i note $2000000000000001 -loop seen @ ;
: all-the-way ( x y -- n ) do i note $2000000000000000 +loop seen @ ;
: any-step {: x y -- n :} 0 x 40 bounds do i note 1+ dup 9 = if leave then y +loop seen @ + ;
: counted-down ( x y -- n ) 15 and 0 ?do dup note loop seen @ + ;  \ want loop:ne=0 loop:eq=0

: column {: x y -- n :} y 31 and 0 ?do x i 100 * cells table + +! 1 note loop table 100 cells + @ ;  \ want loop:mul=0
: any-width {: x y -- n :} y 31 and 0 ?do i x 63 and * cells table + @ note loop seen @ ;  \ want loop:mul=0 loop:shl=0

: unrolled ( x y -- n ) 64 0 do dup i * i cells row + +! loop + row 9 cells + @ + ;  \ want loop:store=4 loop:if=1
: with-a-rest ( x y -- n ) 63 and 0 ?do row i cells + @ + loop ;  \ want loop:load=5
: straightened ( x y -- n ) 63 and 0 ?do 3 0 do i xor 3 * loop dup note loop ;  \ want loop:call=1 loop:mul=3

: cleared ( x y -- n ) 63 and 0 ?do 0 i cells row + ! loop 1 row +! row 7 cells + @ + ;  \ want fill=1 loop:store=0
: blanked {: x y -- n :} row 3 + y 63 and bounds ?do x i c! loop row @ row cell+ @ + ;  \ want fill=1 store8=0
: copied ( x y -- n ) row ! 63 and 0 ?do row i + c@ table i + c! loop table @ ;  \ want move=1
: smeared ( x y -- n ) row ! 63 and 0 ?do row i + c@ row 1+ i + c! loop row @ ;  \ want move=0
