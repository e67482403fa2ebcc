
// sum ( addr n -- x )  at sum.fs:1
//   effect:    ( x x -- x )
//   arguments: x0, x1
//   results:   x0
	.type	sum, %function
sum:
	// sum.fs:2: 0 -rot cells bounds ?do  i @ +  cell +loop ;
	lsl	x1, x1, #3
	cbz	x1, .Lsum.4
	sub	x1, x1, #1
	and	x1, x1, #-8
	add	x2, x0, x1
	add	x3, x2, #8
	add	x1, x1, #8
	and	x1, x1, #-32
	cbz	x1, .Lsum.2
	add	x4, x0, x1
	mov	x1, #0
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
	b.eq	.Lsum.5
	mov	x0, x4
	ldr	x2, [x0], #8
	add	x1, x1, x2
	cmp	x0, x3
	b.ne	.Lsum.3
	mov	x0, x1
	ret
.Lsum.2:
	mov	x1, #0
.Lsum.3:
	ldr	x2, [x0], #8
	add	x1, x1, x2
	cmp	x0, x3
	b.ne	.Lsum.3
	mov	x0, x1
	ret
.Lsum.4:
	mov	x1, #0
.Lsum.5:
	mov	x0, x1
	ret
	.size	sum, . - sum
