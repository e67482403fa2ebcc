\ A binary search tree, built, walked and freed. Linked structures, ALLOCATE and FREE.
begin-structure node
  field: .left
  field: .right
  field: .key
end-structure
variable root
variable seed
: random ( -- u )  seed @ 1103515245 * 12345 + $7fffffff and dup seed ! ;

: leaf ( key -- node )  node allocate throw  tuck .key !  0 over .left !  0 over .right ! ;
: insert ( key -- )
  root begin dup @ while
    @ 2dup .key @ < if .left else .right then
  repeat swap leaf swap ! ;
: height ( node -- n )  dup if  dup .left @ recurse  swap .right @ recurse  max 1+  then ;
: checksum ( x node -- x' )
  ?dup if
    tuck .left @ recurse  31 * over .key @ + $ffffff and  swap .right @ recurse
  then ;
: release ( node -- )  ?dup if  dup .left @ recurse  dup .right @ recurse  free throw  then ;

: round ( x -- x' )
  0 root !  5000 0 do random insert loop
  root @ checksum  root @ height +  root @ release ;
: main ( -- )  0 30 0 do round loop . cr ;
main
