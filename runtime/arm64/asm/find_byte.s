// rt.find_byte returns the first offset below x1 at which the bytes at x0 hold
// the low byte of x2, or x1. Its loads are aligned, so it touches no page that
// a search byte by byte would not.
	routine	rt.find_byte
	cbz	x1, 3f
	dup	v0.16b, w2
	and	x3, x0, #-16
	ldr	q1, [x3]
	cmeq	v1.16b, v1.16b, v0.16b
	shrn	v1.8b, v1.8h, #4	// four bits for each byte
	fmov	x4, d1
	lsl	x5, x0, #2
	lsr	x4, x4, x5		// forget the bytes before x0
	cbz	x4, 1f
	rbit	x4, x4
	clz	x4, x4
	lsr	x0, x4, #2
	cmp	x0, x1
	csel	x0, x0, x1, lo
	ret

1:	sub	x3, x3, x0
2:	add	x3, x3, #16
	cmp	x3, x1
	b.hs	3f
	ldr	q1, [x0, x3]
	cmeq	v1.16b, v1.16b, v0.16b
	shrn	v1.8b, v1.8h, #4
	fmov	x4, d1
	cbz	x4, 2b
	rbit	x4, x4
	clz	x4, x4
	add	x0, x3, x4, lsr #2
	cmp	x0, x1
	csel	x0, x0, x1, lo
	ret
3:	mov	x0, x1
	ret
	end	rt.find_byte
