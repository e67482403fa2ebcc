\ The Facility word set, and Gforth's structures and clocks.

begin-structure record
  cfield: >tag
  field: >count
  3 +field >code
  sffield: >ratio
  2field: >pair
  wfield: >short
  ffield: >weight
end-structure
T{ 0 >tag 0 >count 0 >code 0 >ratio 0 >pair 0 >short 0 >weight record -> 0 8 16 20 24 40 48 56 }T
T{ 100 >count  100 ' >code execute -> 108 116 }T

record extend-structure longer  field: >extra  end-structure
T{ 0 >extra longer -> 56 64 }T

struct
  char% field initial
  cell% 2* field name
  char% field grade
end-struct person%
T{ 0 initial 0 name 0 grade person% -> 0 8 24 8 32 }T
T{ person% %size person% %alignment -> 32 8 }T
T{ 1 allot person% %allot dup 7 and here rot - -> 0 32 }T
T{ person% %alloc free -> 0 }T

: printed ( i*x xt c-addr u -- flag ) 2>r $tmp 2r> str= ;
T{ hex 9 f decimal ' at-xy s\" \e[16;10H" printed -> true }T
T{ ' page s\" \e[2J\e[1;1H" printed -> true }T
T{ -2 3 ' at-deltaxy s\" \e[3B\e[2D" printed -> true }T

T{ 'a' ekey>char  k-up ekey>char -> 'a' true k-up false }T
T{ 'a' ekey>fkey nip  k-f1 k-ctrl-mask or ekey>fkey nip  $20ac ekey>xchar nip -> false true true }T

: sleeps? ( -- flag ) utime 5 ms utime 2swap d- 5000. d< 0= ;
T{ sleeps? -> true }T
T{ cputime d+ d0< -> false }T
T{ ntime 1000000. ns ntime 2swap d- 1000000. d< -> false }T

T{ double% float% sfloat% dfloat% -> 8 16  8 8  4 4  8 8 }T
T{ cell% %allocate swap free -> 0 0 }T
1 lfield: >long xfield: >wide constant /mixed
T{ 0 >long 0 >wide /mixed -> 4 8 16 }T
T{ form rows cols emit? -> 24 80 24 80 true }T
T{ script? bootmessage version-string nip -> true 5 }T
