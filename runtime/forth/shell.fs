\ Gforth's words that run a command with /bin/sh.

0 value $?

internal

: >c-string ( c-addr u -- addr ) s\" \z" s+ drop ;

\ Runs in the child, and ends it if there is no shell.
: exec-shell {: command | vector[ 4 cells ] -- :}
  s\" sh\z" drop vector[ !  s\" -c\z" drop vector[ cell+ !  command vector[ 2 cells + !
  s\" /bin/sh\z" drop vector[ (envp) sys-execve drop  127 sys-exit drop ;

\ Starts a command whose descriptor target is a copy of fd, unless fd is negative.
: spawn {: addr u fd target -- result :}
  files-changed on  flush-output write-out-all throw terminal-by-lines
  addr u >c-string {: command :}
  sys-fork dup 0= if
    fd 0>= if fd target sys-dup3 drop then  command exec-shell
  then
  command free throw ;

external

\ $? is the status as wait(2) gives it.
: system ( c-addr u -- )
  -1 0 spawn dup result>ior throw  sys-wait dup result>ior throw  to $? ;

: sh ( "command" -- ) 10 parse system ;

: open-pipe {: addr u fam | w^ fds -- fid ior :}
  fds sys-pipe dup if 0 swap errno>ior exit then drop
  fam 6 and r/o <> {: writing? :}
  fds l@ fds 4 + l@ writing? if swap then {: ours theirs :}
  addr u theirs writing? 1+ spawn {: child :}
  theirs sys-close drop
  child 0< if ours sys-close drop 0 child errno>ior exit then
  ours writing? addr u fd>file  over if over file>child child swap ! then ;

: close-pipe {: fid -- status ior :}
  fid file>child @  fid close-file {: child ior :}
  child sys-wait  dup result>ior  ior if drop ior then ;

: sh-get ( c-addr1 u1 -- c-addr2 u2 )
  r/o open-pipe throw  dup slurp-fid  rot close-pipe throw to $? ;
