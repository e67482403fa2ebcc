\ Heapsort and Euclid's algorithm with no locals. Stack juggling and the return stack.
60000 constant n
create items n cells allot
: item ( i -- addr )  cells items + ;
: scramble ( -- )  1 n 0 do  1103515245 * 12345 + $7fffffff and  dup i item !  loop drop ;

: trade ( i j -- )  item swap item  2dup @ swap @  rot ! swap ! ;
: below? ( i j -- flag )  item @ swap item @ > ;
: larger-child ( end child -- end child' )
  2dup 1+ > if  dup dup 1+ below? if 1+ then  then ;
: sift ( end root -- )
  begin  dup >r 2* 1+  2dup > while
    larger-child  r@ over below? while
    r> over trade
  repeat then r> drop 2drop ;
: heapify ( -- )  0 n 2/ 1- do n i sift -1 +loop ;
: sort ( -- )  heapify  1 n 1- do  0 i trade  i 0 sift  -1 +loop ;

: gcd ( a b -- c )  begin ?dup while tuck mod repeat ;
: checksum ( -- x )  0 n 1 do  31 *  i item @ i 1- item @ gcd +  $ffffff and  loop ;
scramble sort checksum . cr
