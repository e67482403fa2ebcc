
// sum ( addr n -- x )  at sum.fs:1
//   effect:    ( x x -- x )
//   arguments: x0, x1
//   results:   x0
	.type	sum, %function
sum:
	// sum.fs:2: 0 -rot cells bounds ?do  i @ +  cell +loop ;
	lsl	x1, x1, #3
	add	x3, x1, x0
	cbz	x1, .Lsum.2
	mov	x1, #0
.Lsum.1:
	ldr	x2, [x0], #8
	add	x1, x1, x2
	sub	x2, x0, x3
	cmp	x2, #8
	b.hs	.Lsum.1
	mov	x0, x1
	ret
.Lsum.2:
	mov	x1, #0
	mov	x0, x1
	ret
	.size	sum, . - sum
