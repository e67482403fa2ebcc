
// sum ( addr n -- x )  at sum.fs:1
//   effect:    ( x x -- x )
//   arguments: x0, x1
//   results:   x0
	.type	sum, %function
sum:
	// sum.fs:1: : sum ( addr n -- x )
	str	x30, [sp, #-16]!
	sub	x9, x9, #16
	// sum.fs:2: 0 -rot cells bounds ?do  i @ +  cell +loop ;
	mov	x2, #0
	bl	minus_rot
	str	x0, [x9]
	mov	x0, x2
	str	x1, [x9, #8]
	bl	cells
	mov	x1, x0
	ldr	x0, [x9, #8]
	bl	bounds
	bl	n2dup
	cmp	x0, x1
	b.eq	.Lsum.2
	ldr	x0, [x9]
.Lsum.1:
	ldr	x1, [x3]
	add	x0, x0, x1
	add	x3, x3, #8
	mov	x1, #8
	asr	x1, x1, #63
	sub	x4, x3, x2
	eor	x4, x4, x1
	eor	x5, x1, #8
	sub	x1, x5, x1
	cmp	x4, x1
	b.hs	.Lsum.1
	b	.Lsum.3
.Lsum.2:
	ldr	x0, [x9]
.Lsum.3:
	add	x9, x9, #16
	ldr	x30, [sp], #16
	ret
	.size	sum, . - sum
