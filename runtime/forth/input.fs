\ Input from the keyboard: KEY, ACCEPT and the Facility word set's EKEY. They
\ share the buffer of STDIN with the file words.

stdin value infile-id

: infile-execute ( i*x xt fid -- j*x )
  infile-id {: old :} to infile-id  catch  old to infile-id  throw ;

internal

\ A terminal passes on single keys, without echo, from the first KEY or KEY?
\ until ACCEPT or the end of the program.
$5401 constant tcgets
$5402 constant tcsets
36 constant /termios
create line-termios /termios allot volatile
variable terminal-mode volatile
0 constant mode-unknown
1 constant mode-no-terminal
2 constant mode-lines
3 constant mode-keys

: terminal-by-lines ( -- )
  terminal-mode @ mode-keys = if
    0 tcsets line-termios sys-ioctl drop  mode-lines terminal-mode !
  then ;

: probe-terminal ( -- )
  0 tcgets line-termios sys-ioctl if mode-no-terminal terminal-mode ! exit then
  mode-lines terminal-mode !  ['] terminal-by-lines at-exit ;

: terminal-by-keys {: | termios[ /termios ] -- :}
  terminal-mode @ mode-unknown = if probe-terminal then
  terminal-mode @ mode-lines <> if exit then
  line-termios termios[ /termios move
  termios[ 12 + dup l@ %1010 invert and swap l!  \ c_lflag, less ICANON and ECHO
  0 termios[ 22 + c!  1 termios[ 23 + c!         \ VTIME and VMIN
  0 tcsets termios[ sys-ioctl drop  mode-keys terminal-mode ! ; noinline

: await-key ( fid -- ) dup stdin = if terminal-by-keys then read-ahead throw ; noinline

external

\ Gives -1 at the end of the file.
: key-file {: fid -- n :}
  fid #unread 0= if fid await-key  fid #unread 0= if -1 exit then then
  fid file>unread @ c@  1 fid consume ;

: key?-file {: fid -- flag :}
  fid #unread if true exit then
  fid stdin = if terminal-by-keys then
  flush-output  fid file>fd @ false sys-ready? ;

internal

variable told-end-of-input volatile

\ The end of the input reads as Ctrl-D once. To read on is an error, so that a
\ program that does not look for the end still stops.
: end-of-keys ( -- char ) told-end-of-input @ -39 and throw  told-end-of-input on  4 ;

external

: key ( -- char ) infile-id key-file dup 0< if drop end-of-keys then ;
: key? ( -- flag ) infile-id key?-file ;

\ What does not fit of a line is dropped. The end of the input reads as an empty
\ line once; to read on ends the program, as the end of the input ends Gforth.
: accept {: addr u | rest[ 64 ] -- u2 :}
  u 0< -24 and throw  terminal-by-lines
  addr u infile-id read-line throw
  dup 0= if told-end-of-input @ if bye then  told-end-of-input on then
  over u = and if
    begin rest[ 64 infile-id read-line throw drop 64 < until
  then ;

\ The first u2 characters are there already. Editing is left to the terminal, so they stay.
: edit-line {: addr size u2 -- u3 :} addr u2 type  addr size u2 /string accept u2 + ;

variable span
: expect ( c-addr u -- ) accept span ! ;

\ Keys that send escape sequences

internal

$80000000 constant first-special-key

external

first-special-key
dup constant k-left 1+  dup constant k-right 1+  dup constant k-up 1+    dup constant k-down 1+
dup constant k-home 1+  dup constant k-end 1+    dup constant k-prior 1+ dup constant k-next 1+
dup constant k-insert 1+  dup constant k-delete 1+
dup constant k-f1 1+  dup constant k-f2 1+   dup constant k-f3 1+   dup constant k-f4 1+
dup constant k-f5 1+  dup constant k-f6 1+   dup constant k-f7 1+   dup constant k-f8 1+
dup constant k-f9 1+  dup constant k-f10 1+  dup constant k-f11 1+  constant k-f12

synonym k1 k-f1  synonym k2 k-f2  synonym k3 k-f3  synonym k4 k-f4    synonym k5 k-f5    synonym k6 k-f6
synonym k7 k-f7  synonym k8 k-f8  synonym k9 k-f9  synonym k10 k-f10  synonym k11 k-f11  synonym k12 k-f12

#lf constant k-enter  #tab constant k-tab  #del constant k-backspace  #eof constant k-eof

\ In the order of the bits of xterm's modifier parameter.
$1000000 constant k-shift-mask
$2000000 constant k-alt-mask
$4000000 constant k-ctrl-mask

internal

k-f12 1+ constant unknown-key

: lettered-key ( char -- u )
  case
    'A' of k-up endof    'B' of k-down endof  'C' of k-right endof  'D' of k-left endof
    'H' of k-home endof  'F' of k-end endof
    dup 'P' 'T' within if dup 'P' - k-f1 + else unknown-key then swap
  endcase ;

: numbered-key {: n -- u :}
  n 11 16 within if n 11 - k-f1 + exit then
  n 17 22 within if n 17 - k-f6 + exit then
  n case
    1 of k-home endof   2 of k-insert endof  3 of k-delete endof  4 of k-end endof
    5 of k-prior endof  6 of k-next endof    7 of k-home endof    8 of k-end endof
    23 of k-f11 endof   24 of k-f12 endof
    unknown-key swap
  endcase ;

: key-parameter ( -- n char )
  0 begin infile-id key-file dup '0' '9' 1+ within while '0' - swap 10 * + repeat ;

\ What follows ESC [ or ESC O: a number, ; and the modifiers, each optional, and a last character.
: escape-sequence ( -- u )
  key-parameter dup ';' = if drop key-parameter else 1 swap then {: n modifiers final :}
  final '~' = if n numbered-key else final lettered-key then
  modifiers 1- 7 and k-shift-mask * or ;

: peek-key ( -- n )
  key? 0= if -1 exit then
  infile-id key-file dup 0>= if -1 infile-id consume then ;

external

: xkey ( -- xchar )
  key dup $c2 $f8 within 0= if exit then
  dup lead>size {: size :}
  $7f size rshift and  size 1 do 6 lshift key $3f and or loop ;

: xkey? ( -- flag ) key? ;

: ekey ( -- u )
  xkey dup 27 <> if exit then
  peek-key dup '[' = swap 'O' = or if drop key drop escape-sequence then ;

: ekey? ( -- flag ) key? ;
: ekey>char ( u -- u|char flag ) dup $80 u< ;
: ekey>xchar ( u -- u|xchar flag ) dup first-special-key u< ;
: ekey>fkey ( u -- u flag ) dup first-special-key u>= ;
