\ Conway's Life on a torus. Many tiny words, and two VALUEs that trade places.
64 constant side
side side * constant area
create first-grid area allot
create second-grid area allot
first-grid value old
second-grid value new

: wrap ( n -- n' )  side 1- and ;
: spot ( x y -- n )  wrap side * swap wrap + ;
: alive ( x y -- 0|1 )  spot old + c@ ;
: west ( x y -- x' y )  swap 1- swap ;
: east ( x y -- x' y )  swap 1+ swap ;
: trio ( x y -- n )  2dup west alive >r  2dup east alive >r  alive r> + r> + ;
: crowd ( x y -- n )  2dup 1- trio >r  2dup 1+ trio >r  trio r> + r> + ;
: fate ( x y -- 0|1 )
  2dup crowd  dup 3 = if drop 2drop 1 exit then  4 = if alive else 2drop 0 then ;
: flip ( -- )  old new to old to new ;
: generation ( -- )  side 0 do side 0 do  i j fate  i j spot new + c!  loop loop flip ;
: sow ( -- )  area 0 do  i i * i * 7 rshift  i 3 rshift xor 1 and  old i + c!  loop ;
: census ( -- n )  0 area 0 do old i + c@ + loop ;
: main ( -- )  sow  0 150 0 do generation census + loop . cr ;
main
