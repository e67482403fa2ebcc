\ Renders mirror balls on a chequered floor, as a PPM image on standard output.
\
\   forthc run examples/raytrace.fs -- 640 > balls.ppm

\ Vectors and colours are three floats on the float stack.

: v+ {: f: a f: b f: c f: x f: y f: z :}  a x f+  b y f+  c z f+ ;
: v- {: f: a f: b f: c f: x f: y f: z :}  a x f-  b y f-  c z f- ;
: v* {: f: x f: y f: z f: k :}  x k f*  y k f*  z k f* ;
: dot {: f: a f: b f: c f: x f: y f: z :}  a x f*  b y f* f+  c z f* f+ ;
: unit {: f: x f: y f: z :}  x y z  x y z x y z dot fsqrt 1/f  v* ;
: v@ ( addr -- ) ( F: -- x y z ) dup f@  float+ dup f@  float+ f@ ;

\ The scene. The floor is the plane y = 0.

begin-structure /ball
  3 floats +field centre
  ffield: radius
  3 floats +field colour
end-structure

create balls
  -1.3e f, 1.0e f, 5.5e f,  1.0e f,  0.9e f, 0.2e f, 0.2e f,
   1.1e f, 0.8e f, 4.8e f,  0.8e f,  0.2e f, 0.4e f, 0.9e f,
  -0.1e f, 0.4e f, 3.6e f,  0.4e f,  0.9e f, 0.8e f, 0.2e f,
here constant balls-end

1e9 fconstant far
: sun ( F: -- x y z ) -0.48e 0.8e -0.36e ;

\ A ray starts at x y z and runs along the unit vector u v w.

: distance {: ball f: x f: y f: z f: u f: v f: w :}
  ball centre v@ x y z v- {: f: a f: b f: c :}
  a b c u v w dot {: f: along :}
  ball radius f@ fdup f*  along along f* f+  a b c a b c dot f-
  fdup f0< if  fdrop far  else  fsqrt along fswap f-  fdup 1e-6 f< if fdrop far then  then ;

\ Gives the ball that the ray meets first, or 0, and how far away it is.
: nearest {: f: x f: y f: z f: u f: v f: w | ball :}
  far  balls-end balls do
    i x y z u v w distance  fover fover f> if  i to ball  then  fmin
  /ball +loop  ball ;

: light {: f: x f: y f: z f: nx f: ny f: nz :}
  x y z sun nearest fdrop if 0e else  nx ny nz sun dot 0e fmax  then  0.75e f* 0.25e f+ ;

: sky {: f: up :}  0.8e 0.9e 1e  0.9e 0.7e 0.2e up v*  v- ;

: ground {: f: x f: y f: z :}
  x floor z floor f+ f>s 1 and if 0.9e 0.9e 0.9e else 0.3e 0.3e 0.35e then
  x y z 0e 1e 0e light v* ;

: trace {: bounces f: x f: y f: z f: u f: v f: w :}
  x y z u v w nearest {: ball f: t :}
  ball 0= if
    v f0< if  x y z  u v w y v f/ v* v- ground  else  v sky  then exit
  then
  x y z u v w t v* v+  to z to y to x
  x y z ball centre v@ v- unit {: f: nx f: ny f: nz :}
  ball colour v@  x y z nx ny nz light 0.65e f* v*
  bounces if
    bounces 1-  x y z  u v w  nx ny nz  u v w nx ny nz dot f2* v* v-  recurse  0.35e v* v+
  then ;

\ The picture

: .level ( F: r -- ) 0e fmax 1e fmin fsqrt 255e f* fround f>s emit ;

: pixel {: f: right f: up :}
  3  0e 1.3e 0e  right up 0.12e f- 1e unit  trace
  frot .level fswap .level .level ;

: render {: width height -- :}
  ." P6" cr  width . height 0 .r cr  ." 255" cr
  height 0 do  width 0 do
    i 2* width - s>f  width 2* s>f f/  height j 2* - s>f  width 2* s>f f/  pixel
  loop loop ;

: main ( -- )
  next-arg dup 0= if 2drop s" 320" then
  0. 2swap >number nip or  over 2 16385 within 0= or abort" the width must be from 2 to 16384"
  dup 5 8 */ render ;
