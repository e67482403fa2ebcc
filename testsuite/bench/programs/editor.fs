\ Edit and search a large text. MOVE, FILL, COMPARE, SEARCH and SCAN.
65536 constant size
create text size allot
create copy size allot
: letter ( n -- c )  dup dup * * 9 rshift 63 and  dup if 15 and [char] a + else drop 10 then ;
: make-text ( -- )  size 0 do i letter text i + c! loop ;
: lines ( addr u -- n )  0 >r begin 10 scan dup while  1 /string  r> 1+ >r  repeat 2drop r> ;
: matches { addr u key n -- count }
  0 addr u begin key n search while  1 /string  rot 1+ -rot  repeat 2drop ;
: edit { at -- }
  text copy size move
  copy at +  dup 40 +  size at - 40 - move
  copy at + 40 [char] h fill ;
: round ( at -- x )
  dup edit  copy size text size compare
  copy size lines +  swap text + 6 copy size 2swap matches + ;
: main ( -- )  make-text  0 100 0 do i 600 * round + loop . cr ;
main
