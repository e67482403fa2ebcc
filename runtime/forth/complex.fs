\ Complex numbers. A z is two floats, with the imaginary part on top; in memory
\ the real part comes first.

: complex' ( n1 -- n2 )  2* floats ;
: complex+ ( z-addr1 -- z-addr2 )  2 floats + ;
: z@ ( z-addr -- ) ( F: -- re im )  dup f@ float+ f@ ;
: z! ( z-addr -- ) ( F: re im -- )  dup float+ f! f! ;
: z+! ( z-addr -- ) ( F: re im -- )  dup float+ f+! f+! ;
: zvariable ( "name" -- )  create 0e f, 0e f, ;

: zdup ( F: re im -- re im re im )  fover fover ;
: zdrop ( F: re im -- )  fdrop fdrop ;
: zover ( F: a b c d -- a b c d a b )  ffourth ffourth ;
: zswap ( F: a b c d -- c d a b )  {: z: p z: q :}  q p ;
: zrot ( F: a b c d e f -- c d e f a b )  {: z: p z: q z: r :}  q r p ;
: z-rot ( F: a b c d e f -- e f a b c d )  zrot zrot ;
: zpick ( u -- ) ( F: i*r -- i*r re im )  2* 1+ dup fpick fpick ;
: zdepth ( -- u )  fdepth 2/ ;

: real ( F: re im -- re )  fdrop ;
: imag ( F: re im -- im )  fnip ;
: z0= ( -- flag ) ( F: re im -- )  f0= f0= and ;

: z+ ( F: a b c d -- re im )  {: f: a f: b f: c f: d :}  a c f+  b d f+ ;
: z- ( F: a b c d -- re im )  {: f: a f: b f: c f: d :}  a c f-  b d f- ;
: z* ( F: a b c d -- re im )
  {: f: a f: b f: c f: d :}  a c f* b d f* f-  a d f* b c f* f+ ;
: zscale ( F: a b r -- re im )  {: f: a f: b f: r :}  a r f*  b r f* ;
: znegate ( F: a b -- re im )  pair-negate ;
: zconj ( F: a b -- re im )  fnegate ;
: z*i ( F: a b -- re im )  zconj fswap ;
: z/i ( F: a b -- re im )  fswap zconj ;
: z2* ( F: a b -- re im )  2e zscale ;
: z2/ ( F: a b -- re im )  0.5e zscale ;
: zsqabs ( F: re im -- r )  f**2 fswap f**2 f+ ;

internal
\ The power of two that brings the larger part near 1, so that its square is in range.
: z-shift ( -- n ) ( F: re im -- )  fabs fswap fabs fmax fexponent negate ;
: zscale2 ( n -- ) ( F: a b -- re im )  fswap dup fscale2 fswap fscale2 ;
external

: z/ ( F: a b c d -- re im )
  zdup z-shift dup zscale2 {: z: divisor :}
  zdup z-shift dup zscale2  divisor zconj z*
  divisor zsqabs {: f: re f: im f: size :}
  re size f/ im size f/  - zscale2 ;
: 1/z ( F: a b -- re im )  1e 0e zswap z/ ;

: |z| ( F: re im -- r )  zdup z-shift dup zscale2 zsqabs fsqrt negate fscale2 ;
: zabs ( F: a b -- re im )  |z| 0e ;
: >polar ( F: re im -- r angle )  zdup |z| f-rot fswap fatan2 ;
: polar> ( F: r angle -- re im )  fsincos fswap frot zscale ;

: zexp ( F: a b -- re im )  fswap fexp fswap polar> ;
: zln ( F: a b -- re im )  >polar {: f: radius f: angle :}  radius fln angle ;

\ The larger part of the root comes from a sum, so that nothing cancels.
: zsqrt ( F: a b -- re im )
  {: f: a f: b :}
  a b z0= if 0e b exit then
  a fabs f2/ a b |z| f2/ f+ fsqrt  b fabs fover f2* f/
  a f0< if fswap then  b fcopysign ;

: z** ( F: a b c d -- re im )
  {: z: z z: power :}
  power z0= if 1e 0e exit then
  z z0= if power real f0> if 0e else infinity then 0e exit then
  z zln power z* zexp ;

: zsinh ( F: a b -- re im )  {: f: a f: b :}  a fsinh b fcos f*  a fcosh b fsin f* ;
: zcosh ( F: a b -- re im )  {: f: a f: b :}  a fcosh b fcos f*  a fsinh b fsin f* ;
: ztanh ( F: a b -- re im )
  fswap ftanh fswap ftan {: f: h f: t :}  h t  1e h t f*  z/ ;
: zsin ( F: a b -- re im )  z*i zsinh z/i ;
: zcos ( F: a b -- re im )  z*i zcosh ;
: ztan ( F: a b -- re im )  z*i ztanh z/i ;

\ The inverses are built on sqrt(1-z) and sqrt(1+z), whose branch cuts are theirs (Kahan, 1987).
internal
: sqrt1-z ( F: a b -- re im )  znegate fswap 1e f+ fswap zsqrt ;
: sqrt1+z ( F: a b -- re im )  fswap 1e f+ fswap zsqrt ;
external

: zasin ( F: a b -- re im )
  {: z: z :}  z sqrt1-z z sqrt1+z {: z: p z: q :}
  z real p q z* real fatan2  p zconj q z* imag fasinh ;
: zacos ( F: a b -- re im )
  {: z: z :}  z sqrt1-z z sqrt1+z {: z: p z: q :}
  p real q real fatan2 f2*  q zconj p z* imag fasinh ;
: zasinh ( F: a b -- re im )  z*i zasin z/i ;
: zacosh ( F: a b -- re im )  ftuck zacos fabs fswap frot fcopysign ;
: zatanh ( F: a b -- re im )  {: z: z :}  z sqrt1+z zln  z sqrt1-z zln  z- ;
: zatan ( F: a b -- re im )  z*i zatanh z/i ;

internal
\ Gforth takes back the space after each part with a backspace.
: .z-part ( F: r -- )  f. 8 emit ;
external

: z. ( F: re im -- )
  {: f: re f: im :}
  re im z0= if ." 0 " exit then
  re f0<> if re .z-part  im f0= if space exit then  ." +" then
  im .z-part ." i " ;

: z.s ( -- )  zdepth 0 +do i zpick z. loop ;
