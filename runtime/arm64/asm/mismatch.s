// rt.mismatch returns the first offset below x2 at which the bytes at x0 and
// x1 differ, or x2. It reads nothing outside the two ranges.
	routine	rt.mismatch
	mov	x3, #0
	subs	x2, x2, #8		// from here on, the offset of the last cell
	b.lo	5f
	cmp	x2, #32
	b.hs	4f
1:	ldr	x4, [x0, x3]
	ldr	x5, [x1, x3]
	eor	x4, x4, x5
	cbnz	x4, 3f
	add	x3, x3, #8
2:	cmp	x3, x2
	b.lo	1b
	ldr	x4, [x0, x2]
	ldr	x5, [x1, x2]
	eor	x4, x4, x5
	mov	x3, x2
3:	rbit	x4, x4			// no difference counts as 8 equal bytes
	clz	x4, x4
	add	x0, x3, x4, lsr #3
	ret

	// Skip equal blocks, and leave the one that differs to the cell loop.
4:	sub	x5, x2, #24
8:	ldp	q0, q1, [x0], #32
	ldp	q2, q3, [x1], #32
	eor	v0.16b, v0.16b, v2.16b
	eor	v1.16b, v1.16b, v3.16b
	umaxp	v0.4s, v0.4s, v1.4s
	umaxp	v0.4s, v0.4s, v0.4s
	fmov	x4, d0
	add	x3, x3, #32
	cmp	x3, x5
	ccmp	x4, #0, #0, ls
	b.eq	8b
	sub	x0, x0, x3
	sub	x1, x1, x3
	cbz	x4, 2b
	sub	x3, x3, #32
	b	1b

5:	adds	x2, x2, #4		// the offset of the last half cell
	b.mi	9f
	ldr	w4, [x0]		// 4 to 7 bytes
	ldr	w5, [x1]
	eor	w4, w4, w5
	cbnz	w4, 3b
	ldr	w4, [x0, x2]
	ldr	w5, [x1, x2]
	eor	w4, w4, w5
	rbit	w4, w4
	clz	w4, w4
	add	x0, x2, x4, lsr #3
	ret

9:	adds	x2, x2, #4		// 0 to 3
	b.eq	7f
6:	ldrb	w4, [x0, x3]
	ldrb	w5, [x1, x3]
	cmp	w4, w5
	cinc	x3, x3, eq
	ccmp	x3, x2, #4, eq
	b.ne	6b
7:	mov	x0, x3
	ret
	end	rt.mismatch
