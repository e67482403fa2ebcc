\ Gforth's TRY blocks. The protected code becomes a quotation under CATCH, so
\ it cannot use the definition's locals or return stack; the handler can.
\
\   try A iferror B then endtry     try A restore B endtry     try A endtry-iferror B then

internal

\ These mark the control-flow stack.
$7472790 constant try-open
$7472791 constant try-closed

: end-protected-code ( quotation-sys mark -- )
  try-open <> -22 and throw  postpone ;] postpone catch ;

external

: try ( -- quotation-sys mark ) postpone [: try-open ; immediate

: endtry-iferror ( quotation-sys mark -- orig )
  end-protected-code postpone ?dup postpone if ; immediate

: iferror ( quotation-sys mark1 -- mark2 orig )
  end-protected-code try-closed postpone ?dup postpone if ; immediate

: restore ( quotation-sys mark1 -- mark2 )
  end-protected-code ]] dup 0= if drop then [[ try-closed ; immediate

: endtry ( i*x mark -- )
  dup try-closed = if drop else end-protected-code postpone throw then ; immediate

\ Gforth's forgets the backtrace of a caught exception; none is kept here.
: nothrow ( -- ) ;
: catch-nobt ( i*x xt -- j*x 0 | i*x n ) catch ;
: fast-throw ( i*x n -- i*x | j*x n ) throw ;
