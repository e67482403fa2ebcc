\ The Facility word set's display words. Its keys, clocks and structures are in
\ input.fs, time.fs and structure.fs.

: base-execute ( i*x xt u -- j*x ) base @ {: old :} base !  catch  old base !  throw ;

internal

: .decimal ( n -- ) base @ >r decimal 0 .r r> base ! ;
: .csi ( -- ) 27 emit '[' emit ;

: move-cursor {: n back forward -- :}
  n if .csi n abs .decimal n 0< if back else forward then emit then ;

external

: at-xy ( column row -- ) .csi 1+ .decimal ';' emit 1+ .decimal 'H' emit ;
: at-deltaxy ( dx dy -- ) 'A' 'B' move-cursor  'D' 'C' move-cursor ;
: page ( -- ) .csi ." 2J" 0 0 at-xy ;

\ TYPE and EMIT wait for the device, so it is always ready.
: emit? ( -- flag ) true ;

: form {: | w^ winsize -- rows columns :}
  1 $5413 winsize sys-ioctl drop  \ TIOCGWINSZ
  winsize w@ winsize 2 + w@ 2dup * 0= if 2drop 24 80 then ;

: rows ( -- u ) form drop ;
: cols ( -- u ) form nip ;
