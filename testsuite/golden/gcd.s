
// gcd {: a b -- n :}  at gcd.fs:1
//   effect:    ( x x -- x )
//   arguments: x0, x1
//   results:   x0
//   locals:    b in x1 or x2, a in x0
	.type	gcd, %function
gcd:
	// gcd.fs:2: begin b while  a b mod  b to a  to b  repeat a ;
	cbz	x1, .Lgcd.3
	cbnz	x1, .Lgcd.2
	b	.Lgcd.4
.Lgcd.1:
	mov	x0, x1
	mov	x1, x2
	cbz	x1, .Lgcd.4
.Lgcd.2:
	sdiv	x2, x0, x1
	msub	x0, x2, x1, x0
	smulh	x2, x0, x1
	and	x2, x1, x2, asr #63
	add	x2, x0, x2
	cbnz	x2, .Lgcd.1
	mov	x0, x1
.Lgcd.3:
	ret
.Lgcd.4:
	mov	x0, #-10
	mov	x1, x30
	bl	rt.throw
	.size	gcd, . - gcd
