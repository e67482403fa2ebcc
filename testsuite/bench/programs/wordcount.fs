\ How often each word of a text occurs. ( addr u ) strings and a chained hash table.
200000 constant size
create text size allot
variable seed
: random ( -- u )  seed @ 1103515245 * 12345 + $7fffffff and dup seed ! 16 rshift ;
: letter ( -- c )  random dup 3 and if 2 rshift 3 and [char] a + else drop bl then ;
: make-text ( -- )  text size bounds do letter i c! loop ;

\ An entry is a link, a count and a string.
16384 constant #buckets
create buckets #buckets cells allot
create entries size 2* cells allot
variable #entries
: tally ( entry -- addr )  cell+ ;
: key-of ( entry -- addr )  2 cells + ;
: hash ( addr u -- u )  5381 -rot bounds ?do 33 * i c@ + loop ;
: bucket ( addr u -- a-addr )  hash #buckets 1- and cells buckets + ;
: add ( addr u bucket -- entry )
  entries #entries @ 4 * cells + >r  1 #entries +!
  dup @ r@ !  r@ swap !  r@ key-of 2!  0 r@ tally !  r> ;
: entry ( addr u -- entry )
  2dup bucket dup >r
  begin @ dup while
    >r 2dup r@ key-of 2@ compare 0= if 2drop r> r> drop exit then r>
  repeat drop r> add ;

: next-word ( addr u -- addr' u' word n )  bl skip 2dup bl scan 2swap 2 pick - ;
: count-words ( addr u -- )  begin next-word dup while entry tally 1 swap +! repeat 2drop 2drop ;
: main ( -- )
  make-text  buckets #buckets cells erase
  8 0 do text size count-words loop
  #entries @ .  s" abc" entry tally @ . cr ;
main
