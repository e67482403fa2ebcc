// rt.fill sets x1 bytes at x0 to the low byte of x2, with stores that overlap
// in place of a loop for the odd bytes.
	routine	rt.fill
	dup	v0.16b, w2
	add	x3, x0, x1
	cmp	x1, #16
	b.lo	3f
	cmp	x1, #32
	b.hi	1f
	str	q0, [x0]		// 16 to 32 bytes
	stur	q0, [x3, #-16]
	ret
1:	subs	x1, x1, #64
	b.hi	6f
2:	stp	q0, q0, [x0]		// 33 to 64
	stp	q0, q0, [x3, #-32]
	ret
3:	tbz	x1, #3, 4f
	str	d0, [x0]		// 8 to 15
	stur	d0, [x3, #-8]
	ret
4:	tbz	x1, #2, 5f
	str	s0, [x0]		// 4 to 7
	stur	s0, [x3, #-4]
	ret
5:	cbz	x1, 9f
	lsr	x1, x1, #1		// 1 to 3
	strb	w2, [x0]
	strb	w2, [x0, x1]
	sturb	w2, [x3, #-1]
9:	ret

6:	mov	v1.16b, v0.16b
	mov	v2.16b, v0.16b
	mov	v3.16b, v0.16b
	subs	x1, x1, #64
	b.ls	8f
7:	st1	{v0.2d-v3.2d}, [x0], #64
	st1	{v0.2d-v3.2d}, [x0], #64
	subs	x1, x1, #128
	b.hi	7b
	cmn	x1, #64			// 1 to 128 bytes are left, and x1 is 128 less
	b.le	10f
8:	st1	{v0.2d-v3.2d}, [x0]
10:	sub	x0, x3, #64
	b	2b
	end	rt.fill
