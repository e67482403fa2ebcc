\ What every generated program uses.

variable hash   \ of all that a program observed
variable zero   \ always 0, which the optimizer cannot prove
variable fuel   \ how many more recursive calls may be made
variable first-depth
create spare 2 cells allot

: start ( -- )  0 hash !  depth first-depth !  depth dup 1+ * 1 and zero ! ;
: finish ( -- )  hash ?  depth first-depth @ - .  fdepth . cr ;
: opaque ( x -- x )  zero @ xor ;
: opaque-float ( F: r -- r )  zero @ 0 d>f f- ;
: mix ( x -- )  hash @ 1099511628211 * xor  dup 29 rshift xor hash ! ;
: mix-bytes ( c-addr u -- )  over + swap ?do i c@ mix loop ;
: refuel? ( -- flag )  fuel @ 0> dup fuel +! ;

\ The sign of a NaN depends on the processor, so all NaNs count as one.
: float>cell ( -- x ) ( F: r -- )  fdup fdup f= if spare f! spare @ else fdrop 1 then ;
: fmix ( F: r -- )  float>cell mix ;
: bounded ( F: r1 -- r2 )  fdup fabs 1e18 f< 0= if fdrop 3e then ;
: divisor ( n1 -- n2 )  dup 1+ 2 u< if drop 7 then ;

: spread ( x n -- x ... n )  dup >r 0 ?do dup i + loop r> ;
: gather ( x ... n -- x )  0 ?do 3 * + loop ;
: halve? ( x1 -- x2 true | false )  dup 1 and if drop false else 2/ true then ;
: twice ( x1 xt -- x2 )  dup >r execute r> execute ;
: ?return ( flag -- )  if r> drop then ;
: ?return-from-loop ( flag -- )  if r> drop unloop then ;
: put-aside ( x -- ) ( R: -- x )  r> swap >r >r ;
: take-back ( -- x ) ( R: x -- )  r> r> swap >r ;
: array ( n "name" -- )  create cells allot  does> ( u -- addr ) swap 7 and cells + ;
: adder ( n "name" -- )  create ,  does> ( n1 -- n2 ) @ + ;
: counter ( "name" -- )  create 0 ,  does> ( n1 -- n2 ) tuck +! @ ;
create operators  ' + , ' - , ' xor , ' * , ' min , ' nip , ' u< , ' or ,

: cons ( x list1 -- list2 )  2 cells allocate throw dup >r 2! r> ;
: total ( list -- x )  0 swap begin ?dup while 2@ >r swap 3 * + r> repeat ;
: input ( -- char )  0 spare !  spare 1 stdin read-file 2drop  spare c@ ;
