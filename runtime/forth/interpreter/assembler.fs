\ Laying down ARM64 instructions. Registers from 32 on are the float ones.

internal

9 constant lsp
16 constant scratch1
17 constant scratch2
26 constant rsp
30 constant link-register
31 constant zr
63 constant sp-base  \ it has the bits of ZR, and means sp as the base of an address

\ The frame of rt.enter (linkage.s) is at sp.
8 constant floor-offset
16 constant bottom-offset

\ The codes of conditions. Flipping the lowest bit gives the opposite.
0 constant if-equal
1 constant if-unequal
3 constant if-below
7 constant if-no-overflow
14 constant always

$8B000000 constant add-bits
$CB000000 constant sub-bits
$B1000000 constant adds-immediate-bits
$F1000000 constant subs-immediate-bits
$AB000000 constant adds-bits
$EB000000 constant subs-bits
$D2410000 constant flip-sign-bits
$9A800000 constant csel-bits
$DA9F03E0 constant csetm-bits
$1E602000 constant fcmp-bits
$1E604000 constant fmov-bits
$14000000 constant b-bits
$54000000 constant b.cond-bits
$B4000000 constant cbz-bits
$D61F0000 constant br-bits
$D63F0000 constant blr-bits
$D65F0000 constant ret-bits

\ Loads and stores, in their forms with an unscaled offset.
$F8000000 constant store-bits
$00400000 constant load-bit
$04000000 constant float-bit

\ The word is too long for conditional branches, or loads from its pool, to span it.
variable far
$100000 constant near-range

: machine-here ( -- addr ) code-pointer @ ;
: op, ( bits -- ) machine-here  dup code-limit @ = -8 and throw  dup 4 + code-pointer !  l! ; noinline
: retract ( -- ) -4 code-pointer +! ;
: rr, ( rd rn bits -- ) swap 31 and 5 lshift or  swap 31 and or op, ; noinline
: rrr, ( rd rn rm bits -- ) swap 31 and 16 lshift or rr, ; noinline
: compare-registers, ( rn rm -- ) zr -rot subs-bits rrr, ;

\ Branches, and loads from the pool

\ Sets the offset of the instruction at addr.
: aim {: target addr -- :}
  target addr - 2/ 2/  addr l@ 26 rshift 31 and 5 = if $3FFFFFF and else $7FFFF and 5 lshift then
  addr l@ or addr l! ; noinline

\ A fixup notes an instruction that waits for its target.
0
field: fixup>next
field: fixup>address
field: fixup>constant
constant /fixup

\ Puts the last instruction on a list.
: add-fixup {: x list -- :}
  /fixup work-area claim {: fixup :}
  list @ fixup !  fixup list !  machine-here 4 - fixup fixup>address !  x fixup fixup>constant ! ; noinline

\ A comparison with ZR and a test for equality become CBZ or CBNZ.
: near-branch, {: condition -- :}
  machine-here 4 - l@ {: last :}
  last $3E0 or $EB1F03FF =  condition if-unequal <= and
  if retract  last 5 rshift 31 and  condition 24 lshift or cbz-bits else condition b.cond-bits then or op, ;

\ Its target is still to be set. A far one is an unconditional branch, which the opposite condition skips.
: branch-op, {: condition -- :}
  condition always <> if
    far @ 0= if condition near-branch, exit then  condition 1 xor 2 5 lshift or b.cond-bits or op,
  then
  b-bits op, ; noinline

: skip, ( condition -- addr ) machine-here swap b.cond-bits or op, ;
: end-skip ( addr -- ) machine-here swap aim ;

\ Constants

\ The fixups of the constants that are to follow the word's code.
variable pool

: cell-op, ( x -- ) dup op,  32 rshift op, ;

: pool, ( -- )
  machine-here 4 and if 0 op, then
  pool begin @ dup while dup fixup>address @ end-skip  dup fixup>constant @ cell-op, repeat drop ;

\ It takes MOVZ or MOVN, or else a load from the pool, or four times MOVK.
: constant, {: rd x -- :}
  x $10000 u< if x 5 lshift rd or $D2800000 or op, exit then
  x invert $10000 u< if x invert 5 lshift rd or $92800000 or op, exit then
  far @ 0= if rd $58000000 or op,  x pool add-fixup exit then
  4 0 do x i 16 * rshift $FFFF and 5 lshift  i 21 lshift or  rd or $F2800000 or op, loop ; noinline

\ None of these changes the flags.

: add-constant, {: rd rn n -- :}
  rn zr = if rd n constant, exit then
  rd rn = n 0= and if exit then
  rd zr > if rd rn fmov-bits rr, exit then
  n abs 4096 u< if rd rn  n abs 10 lshift  n 0< if $D1000000 else $91000000 then or rr, exit then
  scratch1 n constant,  rd rn scratch1 add-bits rrr, ; noinline

\ The offset is unscaled, scaled or in a register, whichever first fits.
: access, {: rt rn n bits -- :}
  rn zr = if scratch1 n constant,  scratch1 to rn  0 to n then
  rt rn  n bits 30 rshift rshift {: scaled :}
  n 256 + 512 u< if n 511 and 12 lshift
  else scaled 4096 u<  scaled bits 30 rshift lshift n = and if scaled 10 lshift $01000000 or
  else scratch1 n constant,  $00306800 then then  bits or rr, ; noinline

\ Pushes are pre-indexed, and pops post-indexed.
: cell-bits ( rt -- bits ) zr > float-bit and store-bits or ;
: push, ( rt pointer -- ) over cell-bits $1F8C00 or rr, ;
: pop, ( rt pointer -- ) over cell-bits $408400 or rr, ;

: pair, {: under top pointer bits -- :}
  top pointer  under 31 and 10 lshift bits or  top zr > if $6C000000 else $A8000000 then or rr, ; noinline

: push-pair, ( under top pointer -- ) $1BF0000 pair, ;
: pop-pair, ( under top pointer -- ) $C10000 pair, ;

: load-cell, ( rt rn n -- ) third cell-bits load-bit or access, ;

\ Calls and jumps to any address

: transfer, {: target link? -- :}
  target machine-here - abs $8000000 < if link? $80000000 and b-bits or op,  target machine-here 4 - aim
  else scratch1 target constant,  0 scratch1 link? if blr-bits else br-bits then rr, then ; noinline

: call-address, ( addr -- ) true transfer, ;
: jump-address, ( addr -- ) false transfer, ;
