\ The process: its arguments, its heap and its end.

internal

variable argument-count volatile
variable argument-vector volatile

\ They are read when first asked for, so that a program that does not ask pays nothing.
: find-arguments ( -- )
  argument-vector @ 0= if (entry-sp) dup @ argument-count ! cell+ argument-vector ! then ;

: (envp) ( -- addr ) (entry-sp) dup @ 2 + cells + ;

\ Private, anonymous, at a fixed address, without reserve.
:runtime (heap-map) ( addr u -- ior ) 3 $4032 -1 0 222 (syscall) 0 min dup if errno>ior then ;
:runtime (heap-unknown?) ( -- flag ) false ;

\ The words that the library has left to be run at the end, newest first.
8 constant max-exit-hooks
create exit-hooks max-exit-hooks cells allot volatile
variable #exit-hooks volatile

: at-exit ( xt -- ) #exit-hooks @ cells exit-hooks + !  1 #exit-hooks +! ;

: run-exit-hooks ( -- )
  begin #exit-hooks @ while -1 #exit-hooks +!  #exit-hooks @ cells exit-hooks + perform repeat ; 0 0 promised

: exit-process ( status -- ) 0 0 0 0 0 94 (syscall) drop ;

:runtime (bye) ( status -- ) run-exit-hooks flush-output exit-process ;

external

: argc ( -- addr ) find-arguments argument-count ;
: argv ( -- addr ) find-arguments argument-vector ;
: bye ( -- ) 0 (bye) ;

\ Only an executable that holds the run-time interpreter has a prompt to go back to.
:runtime quit ( -- ) bye ;
