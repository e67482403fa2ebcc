
// lerp <: f: a f: b f: t -- f: r :>  at lerp.fs:1
//   effect:    ( -- ) ( F: r r r -- r )
//   arguments: d0, d1, d2
//   results:   d0
//   locals:    a in [x9, #0], b in [x9, #8], t in [x9, #16], r in [x9, #24]
	.type	lerp, %function
lerp:
	// lerp.fs:1: : lerp <: f: a f: b f: t -- f: r :>
	sub	x9, x9, #32
	str	xzr, [x9, #24]
	str	d2, [x9, #16]
	str	d1, [x9, #8]
	str	d0, [x9]
	// lerp.fs:2: b a f- t f* a f+ to r ;
	ldr	d0, [x9, #8]
	ldr	d1, [x9]
	fsub	d0, d0, d1
	ldr	d1, [x9, #16]
	fmul	d0, d0, d1
	ldr	d1, [x9]
	fadd	d0, d0, d1
	str	d0, [x9, #24]
	ldr	d0, [x9, #24]
	add	x9, x9, #32
	ret
	.size	lerp, . - lerp
