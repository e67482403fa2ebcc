\ Standard output. It is buffered; a terminal gets each line as it ends.

\ The ior of a system call's negative result, as Gforth numbers them.
internal
: errno>ior ( -errno -- ior ) 512 - ;

: await-writable {: fd | w^ pollfd -- :} fd 4 32 lshift or pollfd !  pollfd 1 0 0 0 0 73 (syscall) drop ;

\ Goes on after a short write, after a signal (EINTR), and when a non-blocking descriptor is full (EAGAIN).
: (write-all) {: addr u fd -- ior :}
  begin u while
    fd addr u 0 0 0 64 (syscall) {: result :}
    result 0>= if addr u result /string to u to addr
    else result -11 = if fd await-writable
    else result -4 <> if result errno>ior exit
    then then then
  repeat 0 ; noinline

$8000 constant /output
create output-buffer /output allot volatile

\ The quick paths fill the buffer from next up to limit. After a flush, and always
\ on a terminal, the two are equal, which leaves the decision to the slow path.
create output-window  output-buffer dup 2, volatile
output-window constant output-next
output-window cell+ constant output-limit

variable output-kind volatile  \ 0 until it is known
1 constant terminal-output
2 constant other-output

: terminal? {: fd | termios[ 64 ] -- flag :} fd $5401 termios[ 0 0 0 29 (syscall) 0= ;  \ TCGETS

: write-output ( -- ior )
  output-buffer output-next @ over -  output-buffer dup output-window 2!  1 (write-all) ;

:runtime flush-output ( -- ) write-output throw ; noinline

: buffer-output {: addr u -- :} output-next @ {: at :}  addr at u move  at u + output-next ! ;

: type-slowly {: addr u -- :}
  u 0<= if exit then
  output-kind @ 0= if 1 terminal? if terminal-output else other-output then output-kind ! then
  u output-buffer /output + output-next @ - > if flush-output then
  u /output > if addr u 1 (write-all) throw exit then
  output-kind @ other-output = if output-buffer /output + output-limit !  addr u buffer-output exit then
  addr u buffer-output  output-next @ output-limit !
  addr u 10 (find-byte) u < if flush-output then ; noinline

: emit-slowly {: c^ char -- :} char 1 type-slowly ; noinline

:runtime (stdout-type) {: addr u -- :}
  output-window 2@ {: limit at :}
  u limit at - u< if addr at u move  at u + output-next ! else addr u type-slowly then ;

:runtime (stdout-emit) {: char -- :}
  output-window 2@ {: limit at :}
  at limit u< if char at c!  at 1+ output-next ! else char emit-slowly then ;

\ The file words give these their meaning. Staging knows that TYPE gets to the second only
\ if OUTFILE-ID changes.
create stdout-file 12 cells allot volatile
forward (redirected-type)
: emit-redirected {: c^ char -- :} char 1 (redirected-type) ; noinline

external

stdout-file value outfile-id

: type ( c-addr u -- ) outfile-id stdout-file = if (stdout-type) else (redirected-type) then ;
: emit ( char -- ) outfile-id stdout-file = if (stdout-emit) else emit-redirected then ;
: cr ( -- ) 10 emit ;
: space ( -- ) bl emit ;
: spaces ( n -- ) 0 +do space loop ;

\ Where the output goes may be known only at start-up.
internal
: type-parsed ( char "text<char>" -- ) parse (string) ['] type (keep) ;
external

: .( ( "text<paren>" -- ) ')' type-parsed ; immediate
:noname '"' type-parsed ;  :noname postpone s" postpone type ;  interpret/compile: ."
