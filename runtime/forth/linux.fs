\ The Linux system calls behind files, terminals, clocks and processes, with the
\ numbers and flags of the ARM64 ABI. Each gives its result, or minus an errno.

internal

-4 constant -eintr
-9 constant -ebadf
-11 constant -eagain
-34 constant -erange

-100 constant at-fdcwd
$40 constant o-creat
$200 constant o-trunc
$4000 constant o-directory
$80000 constant o-cloexec
0 constant seek-set
1 constant seek-cur

: linux1 ( x0 number -- result ) >r 0 0 0 0 0 r> (syscall) ;
: linux2 ( x0 x1 number -- result ) >r 0 0 0 0 r> (syscall) ;
: linux3 ( x0 x1 x2 number -- result ) >r 0 0 0 r> (syscall) ;
: linux4 ( x0 x1 x2 x3 number -- result ) >r 0 0 r> (syscall) ;

: result>ior ( result -- ior ) dup 0< if errno>ior else drop 0 then ;

: sys-getcwd ( addr u -- result ) 17 linux2 ;
: sys-dup3 ( fd new-fd -- result ) 0 24 linux3 ;
: sys-ioctl ( fd request addr -- result ) 29 linux3 ;
: sys-mkdir {: path mode -- result :} at-fdcwd path mode 34 linux3 ;
: sys-unlink {: path -- result :} at-fdcwd path 0 35 linux3 ;
: sys-rename {: old new -- result :} at-fdcwd old at-fdcwd new 38 linux4 ;
: sys-ftruncate ( fd u -- result ) 46 linux2 ;
: sys-access {: path mode -- result :} at-fdcwd path mode 48 linux3 ;
: sys-chdir ( path -- result ) 49 linux1 ;
: sys-close ( fd -- result ) 57 linux1 ;
: sys-pipe ( addr -- result ) o-cloexec 59 linux2 ;
: sys-getdents ( fd addr u -- result ) 61 linux3 ;
: sys-lseek ( fd offset whence -- result ) 62 linux3 ;
: sys-exit ( status -- result ) 94 linux1 ;
: sys-clock-gettime ( clock addr -- result ) 113 linux2 ;
: sys-getrusage ( addr -- result ) 0 swap 165 linux2 ;
: sys-execve ( path argv envp -- result ) 221 linux3 ;

\ clone with SIGCHLD and no other flag
: sys-fork ( -- result ) 17 0 220 linux2 ;

\ Private, anonymous, readable and writable.
: sys-map {: u -- result :} 0 u 3 $22 -1 0 222 (syscall) ;

: sys-file-size {: fd | stat[ 128 ] -- result :}
  fd stat[ 80 linux2 dup 0= if drop stat[ 48 + @ then ;

\ The calls that can wait start again when a signal interrupts them.

: sys-open {: path flags mode -- result :}
  begin at-fdcwd path flags o-cloexec or mode 56 linux4 dup -eintr = while drop repeat ;

: sys-wait {: pid | w^ status -- result :}
  begin pid status 0 0 260 linux4 dup -eintr = while drop repeat
  dup 0>= if drop status l@ then ;

\ The kernel leaves what remains in the same timespec.
: sys-sleep {: seconds ns | time[ 16 ] -- :}
  ns seconds time[ 2!
  begin time[ dup 101 linux2 -eintr <> until ;

\ ppoll for POLLIN. The end of the input counts as ready.
: sys-ready? {: fd wait? | w^ pollfd no-time[ 16 ] -- flag :}
  fd 1 32 lshift or pollfd !  0 0 no-time[ 2!
  begin pollfd 1 wait? if 0 else no-time[ then 0 73 linux4 dup -eintr = while drop repeat
  0<> ;

\ Another process may have made a shared descriptor non-blocking.
: sys-read {: fd addr u -- result :}
  begin
    fd addr u 63 linux3
    dup -eagain = if drop fd true sys-ready? drop -eintr then
    dup -eintr =
  while drop repeat ;
