\ The memory for machine code. It is written up to its end, and then sealed: made executable and
\ no longer writable. Writing more unseals the last page, which machine code may be waiting
\ to return to. If none is, sealing waits until some is to run, so a row of definitions costs no system call.

internal

\ The cells of the table in runtime/arm64/asm/linkage.s.
0
field: linkage>enter
field: linkage>sync-code
field: linkage>unwind
field: linkage>translated
field: linkage>execute
field: linkage>twin
field: linkage>return
field: linkage>unframe
field: linkage>leave-caller
field: linkage>out-of-reach
drop

\ What a backtrace needs to know.
: machine-bounds ( -- addr ) (linkage) linkage>translated @ ;
: newest-span ( -- addr ) machine-bounds 2 cells + ;

\ Has the backtrace of the next THROW start where that of the last one did. It must come just after the CATCH.
: keep-backtrace ( -- ) (linkage) linkage>unwind execute ; 0 0 promised

variable translating  \ definitions become machine code
variable #running     \ how often it has been entered and has not returned; a THROW leaves this too high

create machine-area /area-record allot
variable code-pointer
variable code-limit
variable sealed-end
variable unsealed

: map-machine-code ( -- )
  machine-area area-base {: base :}
  base /largest-page naligned  dup code-pointer !  sealed-end !
  base /area + /largest-page - code-limit !  code-limit @ base machine-bounds 2!  unsealed on ;

\ It covers the page that END is in, so the range is never empty.
: protect {: start end rights -- :}
  start /largest-page negate and  end 1+ /largest-page naligned over -  rights 0 0 0 226 (syscall)
  ?dup if errno>ior (throw) then ; noinline

: unseal-code ( -- ) unsealed @ 0= if code-pointer @ dup 3 protect  unsealed on then ;

: seal-code ( -- )
  unsealed @ 0= if exit then
  sealed-end @ code-pointer @  2dup 5 protect  (linkage) linkage>sync-code execute
  code-pointer @ sealed-end !  unsealed off ; noinline 0 0 promised
