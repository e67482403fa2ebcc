\ The edit distance between stretches of a text. Many locals in nested loops.
4000 constant size
create text size allot
create row 301 cells allot
: cost ( i -- addr )  cells row + ;

: distance { a m b n -- d }
  n 1+ 0 do i i cost ! loop
  m 0 ?do
    a i + c@  0 cost @  i 1+ { letter diagonal left }
    left 0 cost !
    n 0 ?do
      i 1+ cost @ { above }
      b i + c@ letter = if diagonal else diagonal 1+ then
      above 1+ min  left 1+ min to left
      left i 1+ cost !  above to diagonal
    loop
  loop n cost @ ;

: make-text ( -- )  size 0 do  i i * i * 5 rshift 3 and [char] a +  text i + c!  loop ;
: main ( -- )
  make-text  0 40 0 do  text i 90 * + 300 i -  text i 7 * + 260 i +  distance +  loop . cr ;
main
