\ The command line and the environment, as Gforth presents them.

: arg {: n -- c-addr u :} n argc @ u>= if 0 0 exit then  argv @ n th@ cstring>sstring ;

\ The program's name moves up over the argument that goes.
: shift-args ( -- )
  argc @ 1 > if argv @ dup @ over cell+ ! cell+ argv !  -1 argc +! then ;

: next-arg ( -- c-addr u ) 1 arg shift-args ;

: getenv {: addr u -- c-addr2 u2 :}
  (envp) begin dup @ while
    dup @ cstring>sstring '=' $split 2swap addr u str= if rot drop exit then
    2drop cell+
  repeat drop 0 0 ;

internal

4096 constant path-max
create first-path path-max 1+ allot volatile
create second-path path-max 1+ allot volatile

: +path {: length addr u path -- length2 :}
  u path-max length - umin to u
  addr path length + u move  length u + ;

\ Gives a file's name as the kernel wants it, with ~/ expanded. A name that is
\ too long stays too long, and one with a NUL in it becomes empty, so that the
\ kernel refuses them both.
: >path {: addr u path -- path :}
  0  addr u s" ~/" string-prefix? if
    s" HOME" getenv path +path  addr u 1 /string
  else addr u then path +path
  path over 0 (find-byte) over <> if drop 0 then
  path + 0 swap c!  path ;

: >first-path ( c-addr u -- path ) first-path >path ;

external

\ A compiled program is always a script, and has no banner.
true constant script?
defer bootmessage  ' noop is bootmessage
: version-string ( -- c-addr u ) s" GFORTH" environment? drop ;
