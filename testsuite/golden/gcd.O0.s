
// gcd {: a b -- n :}  at gcd.fs:1
//   effect:    ( x x -- x )
//   arguments: x0, x1
//   results:   x0
//   locals:    a in [x9, #0], b in [x9, #8]
	.type	gcd, %function
gcd:
	// gcd.fs:1: : gcd {: a b -- n :}
	str	x30, [sp, #-16]!
	sub	x9, x9, #16
	str	x1, [x9, #8]
	str	x0, [x9]
.Lgcd.1:
	// gcd.fs:2: begin b while  a b mod  b to a  to b  repeat a ;
	ldr	x0, [x9, #8]
	cbz	x0, .Lgcd.2
	ldr	x0, [x9]
	ldr	x1, [x9, #8]
	bl	mod
	ldr	x1, [x9, #8]
	str	x1, [x9]
	str	x0, [x9, #8]
	b	.Lgcd.1
.Lgcd.2:
	ldr	x0, [x9]
	add	x9, x9, #16
	ldr	x30, [sp], #16
	ret
	.size	gcd, . - gcd
