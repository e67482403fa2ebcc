
// sum ( addr n -- x )  at sum.fs:1
//   effect:    ( x x -- x )
//   arguments: x0, x1
//   results:   x0
	.type	sum, %function
sum:
	// sum.fs:2: 0 -rot cells bounds ?do  i @ +  cell +loop ;
	lsl	x1, x1, #3
	cbz	x1, .Lsum.5
	sub	x1, x1, #1
	and	x1, x1, #-8
	add	x2, x0, x1
	add	x3, x2, #8
	add	x1, x1, #8
	lsr	x1, x1, #3
	cmp	x1, #25
	b.hs	.Lsum.3
	mov	x1, #0
	sub	x2, x3, x0
	and	x2, x2, #-32
	cbz	x2, .Lsum.2
	add	x4, x0, x2
.Lsum.1:
	ldr	x2, [x0], #32
	add	x1, x1, x2
	ldr	x2, [x0, #-24]
	add	x1, x1, x2
	ldr	x2, [x0, #-16]
	add	x1, x1, x2
	ldr	x2, [x0, #-8]
	add	x1, x1, x2
	cmp	x0, x4
	b.ne	.Lsum.1
	cmp	x4, x3
	b.eq	.Lsum.6
	mov	x0, x4
.Lsum.2:
	ldr	x2, [x0], #8
	add	x1, x1, x2
	cmp	x0, x3
	b.ne	.Lsum.2
	mov	x0, x1
	ret
.Lsum.3:
	str	x30, [sp, #-16]!
	and	x2, x1, #-2
	lsr	x4, x2, #1
	str	x0, [x9, #-8]!
	mov	x1, x0
	mov	x0, x4
	bl	sum.2.neon
	ldr	x4, [x9], #8
	add	x4, x4, x2, lsl #3
	cmp	x4, x3
	ldr	x30, [sp], #16
	b.eq	.Lsum.4
	mov	x1, x0
	mov	x0, x4
	sub	x2, x3, x0
	and	x2, x2, #-32
	cbz	x2, .Lsum.2
	add	x4, x0, x2
	b	.Lsum.1
.Lsum.4:
	mov	x1, x0
	mov	x0, x1
	ret
.Lsum.5:
	mov	x1, #0
.Lsum.6:
	mov	x0, x1
	ret
	.size	sum, . - sum

// Rounds of a loop in sum, 2 to a vector; x0 counts the vectors
	.type	sum.2.neon, %function
sum.2.neon:
	movi	v8.16b, #0
	mov	v9.16b, v8.16b
	mov	v10.16b, v8.16b
	mov	v11.16b, v8.16b
	subs	x0, x0, #4
	b.lo	.Lsum.2.neon.rest4
.Lsum.2.neon.several3:
	ldp	q14, q15, [x1, #32]
	ldp	q12, q13, [x1], #64
	add	v8.2d, v8.2d, v12.2d
	add	v9.2d, v9.2d, v13.2d
	add	v10.2d, v10.2d, v14.2d
	add	v11.2d, v11.2d, v15.2d
	subs	x0, x0, #4
	b.hs	.Lsum.2.neon.several3
.Lsum.2.neon.rest4:
	adds	x0, x0, #4
	b.eq	.Lsum.2.neon.done2
.Lsum.2.neon.single1:
	ldr	q12, [x1], #16
	add	v8.2d, v8.2d, v12.2d
	subs	x0, x0, #1
	b.ne	.Lsum.2.neon.single1
.Lsum.2.neon.done2:
	add	v8.2d, v8.2d, v9.2d
	add	v8.2d, v8.2d, v10.2d
	add	v8.2d, v8.2d, v11.2d
	dup	v30.2d, v8.d[1]
	add	v8.2d, v8.2d, v30.2d
	fmov	x0, d8
	ret
	.size	sum.2.neon, . - sum.2.neon
