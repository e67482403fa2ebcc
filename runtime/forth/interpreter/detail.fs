\ What the interpreter adds to the report of a THROW that nothing catches.

internal

2048 constant /detail
create detail-buffer /detail allot

\ The most bytes of a name or of a line that a report shows.
70 constant max-quoted

: start-detail ( n -- ) detailed-code !  detail-buffer 0 error-detail 2! ;

: +detail {: addr u -- :}
  error-detail 2@ {: text used :}
  u /detail used - umin to u
  addr text used + u move  text used u + error-detail 2! ; noinline

: +quoted ( c-addr u -- )
  s" `" +detail  tuck max-quoted umin +detail  max-quoted u> if s" ..." +detail then  s" `" +detail ; noinline

: +number {: u | text[ 24 ] -- :} u 10 text[ 24 + (u>text) text[ 24 + over - +detail ;

: explain ( n -- ) start-detail s" : " +detail ;
: throw-detailed ( -- ) detailed-code @ (throw) ;

\ Each throws n: with a reason, about a name, or with a reason that follows a name.
: fail ( c-addr u n -- ) explain +detail throw-detailed ; noinline
: fail-on ( c-addr u n -- ) explain +quoted throw-detailed ; noinline

: fail-because {: name u reason u2 n -- :}
  n explain  name u +quoted  s"  " +detail  reason u2 +detail throw-detailed ; noinline

: undefined ( c-addr u -- ) -13 fail-on ;
: mismatched ( c-addr u -- ) -22 fail ;
