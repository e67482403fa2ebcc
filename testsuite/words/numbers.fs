\ Number output takes different paths by base, by size and by the room in the picture.
: picture ( ud -- addr u ) <# #s #> ;
: in-base ( ud radix -- addr u ) base ! picture decimal ;
: stepwise ( ud radix -- addr u ) base !  <# begin # 2dup d0= until #>  decimal  pad swap 2dup 2>r move 2r> ;
: agree? ( ud radix -- flag ) dup 2over rot stepwise 2>r in-base 2r> compare 0= ;
: all-agree? ( -- flag )
  true 37 2 do 64 0 do
    1 i lshift 0 j agree? and  1 i lshift 1- 0 j agree? and  -1 1 i lshift j agree? and
  loop loop ;

T{ all-agree? -> true }T
T{ 0. picture s" 0" compare -> 0 }T
T{ -1 0 picture s" 18446744073709551615" compare -> 0 }T
T{ -1. picture s" 340282366920938463463374607431768211455" compare -> 0 }T
T{ -1. 2 in-base nip -> 128 }T
T{ 1295. 36 in-base s" ZZ" compare -> 0 }T

: crowded ( n -- u ) <# 0 ?do bl hold loop 12345. #s #> nip ;
T{ 1019 crowded -> 1024 }T
T{ 1020 ' crowded catch nip -> -17 }T
: in-bad-base ( radix -- n ) 5. rot ['] in-base catch decimal nip nip nip ;
T{ 0 in-bad-base 1 in-bad-base -> -10 -17 }T
