\ What start-up code calls, to make or to check what the build has taken for granted.

internal

$10000 constant /largest-page

\ Whole pages are mapped afresh, which is quicker than erasing them and takes no memory.
: (erase-pages) {: addr u -- :}
  addr /largest-page 1- + /largest-page negate and  addr u + /largest-page negate and {: first end :}
  first end u< if first end first - (heap-map) 0= else false then
  if addr first addr - erase  end addr u + end - erase else addr u erase then ;

: holds? {: fid text u | piece[ 4096 ] -- flag :}
  begin piece[ 4096 fid read-file drop dup while {: n :}
    piece[ n text n u umin str= 0= if false exit then
    text u n /string to u to text
  repeat drop u 0= ;

\ Says whether the program may have given a file other contents than the build has read, or removed it.
: (file-differs?) {: name size text u -- flag :}
  files-changed @ 0= if false exit then
  name size r/o open-file if drop name size removed? exit then {: fid :}
  fid text u holds? 0=  fid close-file drop ;

: (check-failed) ( c-addr u -- ) write-output drop  report  run-exit-hooks  1 exit-process ;
