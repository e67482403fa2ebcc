
// gcd {: a b -- n :}  at gcd.fs:1
//   effect:    ( x x -- x )
//   arguments: x0, x1
//   results:   x0
//   locals:    b in x1 or x0 or x3, a in x2 or x0
	.type	gcd, %function
gcd:
	// gcd.fs:2: begin b while  a b mod  b to a  to b  repeat a ;
	cbz	x1, .Lgcd.2
	mov	x2, x0
	mov	x0, x1
	sdiv	x3, x2, x0
	msub	x2, x3, x0, x2
	smulh	x3, x2, x0
	and	x3, x0, x3, asr #63
	add	x3, x2, x3
	cbz	x3, .Lgcd.2
.Lgcd.1:
	mov	x2, x0
	mov	x0, x3
	sdiv	x3, x2, x0
	msub	x2, x3, x0, x2
	smulh	x3, x2, x0
	and	x3, x0, x3, asr #63
	add	x3, x2, x3
	cbnz	x3, .Lgcd.1
.Lgcd.2:
	ret
	.size	gcd, . - gcd
