// Reads requests until the input ends. A request is a routine's number, its
// three operands and the address of a window, then the window's bytes. The
// answer is the routine's result, then the window.
forthc.main:
	sub	sp, sp, #48
1:	mov	x0, #0
	mov	x1, sp
	mov	x2, #40
	mov	x8, #63			// read
	svc	#0
	cbz	x0, 2f
	mov	x0, #0
	ldr	x1, [sp, #32]
	mov	x2, #1024
	svc	#0
	ldp	x3, x0, [sp]
	ldp	x1, x2, [sp, #16]
	adr	x4, 3f
	add	x4, x4, x3, lsl #2
	blr	x4
	str	x0, [sp]
	mov	x0, #1
	mov	x1, sp
	mov	x2, #8
	mov	x8, #64			// write
	svc	#0
	mov	x0, #1
	ldr	x1, [sp, #32]
	mov	x2, #1024
	svc	#0
	b	1b
2:	mov	x8, #94			// exit_group
	svc	#0
3:	b	rt.move
	b	rt.fill
	b	rt.mismatch
	b	rt.find_byte

forthc.uncaught:
	ret
rt.image:
	.quad	0, 0
