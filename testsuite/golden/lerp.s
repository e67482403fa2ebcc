
// lerp <: f: a f: b f: t -- f: r :>  at lerp.fs:1
//   effect:    ( -- ) ( F: r r r -- r )
//   arguments: d0, d1, d2
//   results:   d0
//   locals:    b in d1, a in d0, t in d2, r in d0
	.type	lerp, %function
lerp:
	// lerp.fs:2: b a f- t f* a f+ to r ;
	fsub	d1, d1, d0
	fmul	d1, d1, d2
	fadd	d0, d1, d0
	ret
	.size	lerp, . - lerp
