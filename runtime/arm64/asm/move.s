// rt.move copies x2 bytes from x0 to x1. Each step loads all its bytes before
// it stores any, so the ranges may overlap; a short copy is one step.
	routine	rt.move
	cmp	x2, #64
	b.hi	6f
1:	add	x3, x0, x2
	add	x4, x1, x2
	cmp	x2, #16
	b.hi	4f
	cmp	x2, #8
	b.lo	2f
	ldr	x2, [x0]		// 8 to 16 bytes
	ldur	x3, [x3, #-8]
	str	x2, [x1]
	stur	x3, [x4, #-8]
	ret
2:	tbz	x2, #2, 3f
	ldr	w2, [x0]		// 4 to 7
	ldur	w3, [x3, #-4]
	str	w2, [x1]
	stur	w3, [x4, #-4]
	ret
3:	cbz	x2, 9f
	lsr	x2, x2, #1		// 1 to 3: the first, the middle and the last
	ldrb	w5, [x0, x2]
	ldrb	w0, [x0]
	ldurb	w3, [x3, #-1]
	strb	w0, [x1]
	strb	w5, [x1, x2]
	sturb	w3, [x4, #-1]
9:	ret
4:	cmp	x2, #32
	b.hi	5f
	ldr	q0, [x0]		// 17 to 32
	ldur	q1, [x3, #-16]
	str	q0, [x1]
	stur	q1, [x4, #-16]
	ret
5:	ldp	q0, q1, [x0]		// 33 to 64
	ldp	q2, q3, [x3, #-32]
	stp	q0, q1, [x1]
	stp	q2, q3, [x4, #-32]
	ret

6:	sub	x3, x1, x0
	cmp	x3, x2
	b.lo	8f			// the target starts inside the source
	sub	x2, x2, #64
7:	ld1	{v0.2d-v3.2d}, [x0], #64
	st1	{v0.2d-v3.2d}, [x1], #64
	subs	x2, x2, #64
	b.hi	7b
	add	x2, x2, #64
	b	1b

8:	sub	x2, x2, #64
	add	x3, x0, x2
	add	x4, x1, x2
	mov	x5, #-64
10:	ld1	{v0.2d-v3.2d}, [x3], x5
	st1	{v0.2d-v3.2d}, [x4], x5
	subs	x2, x2, #64
	b.hi	10b
	add	x2, x2, #64
	b	1b
	end	rt.move
