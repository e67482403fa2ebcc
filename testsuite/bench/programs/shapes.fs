\ Objects with tables of methods, and a fold that takes its step as a token. EXECUTE.
: method ( n "name" -- )  create cells ,  does> ( i*x shape -- j*x ) @ over @ + @ execute ;
0 method area ( shape -- n )
1 method grow ( n shape -- )
: width ( shape -- addr )  cell+ ;
: height ( shape -- addr )  2 cells + ;

: square-area ( shape -- n )  width @ dup * ;
: box-area ( shape -- n )  dup width @ swap height @ * ;
: wedge-area ( shape -- n )  box-area 2/ ;
: widen ( n shape -- )  width +! ;
: enlarge ( n shape -- )  2dup width +! height +! ;
create classes
  ' square-area , ' widen ,   ' box-area , ' enlarge ,   ' wedge-area , ' enlarge ,

1000 constant n
3 cells constant /shape
create shapes n /shape * allot
: populate ( -- )
  n 0 do
    shapes i /shape * +  i i * 2 rshift 3 mod 2* cells classes + over !
    i 15 and over width !  i 7 and swap height !
  loop ;

: fold ( x xt -- x' )  shapes n /shape * bounds do  i swap dup >r execute r>  /shape +loop drop ;
: add-area ( x shape -- x' )  area + ;
: max-area ( x shape -- x' )  area max ;
: grow-by ( n shape -- n )  over swap grow ;
: main ( -- )
  populate
  0 600 0 do  ['] add-area fold  0 ['] max-area fold +  i 3 and ['] grow-by fold drop  loop . cr ;
main
