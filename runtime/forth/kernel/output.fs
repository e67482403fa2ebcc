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
variable output-used volatile

\ The quick paths fill the buffer up to here. It is 0 at first, and stays 0 for a terminal.
variable output-limit volatile
variable output-is-terminal volatile

: terminal? {: fd | termios[ 64 ] -- flag :} fd $5401 termios[ 0 0 0 29 (syscall) 0= ;  \ TCGETS

:runtime flush-output ( -- )
  output-buffer output-used @  output-used off  1 (write-all) throw ; noinline

: buffer-output {: addr u -- :} addr output-buffer output-used @ + u move  u output-used +! ;

: type-slowly {: addr u -- :}
  u 0<= if exit then
  output-limit @ output-is-terminal @ or 0= if
    1 terminal? if output-is-terminal on else /output output-limit ! then
  then
  u output-used @ + /output u> if flush-output then
  u /output u> if addr u 1 (write-all) throw exit then
  addr u buffer-output
  output-is-terminal @ if addr u 10 (find-byte) u < if flush-output then then ; noinline

: emit-slowly {: c^ char -- :} char 1 type-slowly ; noinline

:runtime (stdout-type) {: addr u -- :}
  u output-limit @ output-used @ - 0 max u< if addr u buffer-output else addr u type-slowly then ;

:runtime (stdout-emit) ( char -- )
  output-used @ dup output-limit @ < if tuck output-buffer + c! 1+ output-used ! else drop emit-slowly then ;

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
