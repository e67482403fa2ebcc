// Catches each fault three times and writes the codes, each followed by how
// far the stack pointers and x29 moved. Then it lets one go uncaught.
forthc.main:
	adr	x19, .Ltokens
	mov	x20, #0
1:	stp	x19, x20, [sp, #-32]!
	add	x0, dsp, fsp
	add	x0, x0, rsp
	add	x0, x0, lsp
	add	x0, x0, x29
	str	x0, [sp, #16]
	mov	x0, x19
	bl	rt.catch
	bl	.Lwrite
	ldr	x0, [sp, #16]
	sub	x0, x0, dsp
	sub	x0, x0, fsp
	sub	x0, x0, rsp
	sub	x0, x0, lsp
	sub	x0, x0, x29
	bl	.Lwrite
	ldp	x19, x20, [sp], #32
	add	x20, x20, #1
	cmp	x20, #3
	b.lo	1b
	mov	x20, #0
	add	x19, x19, #8
	adr	x0, .Lend
	cmp	x19, x0
	b.lo	1b
	b	.Lcalls

forthc.uncaught:
.Lwrite:
	str	x0, [sp, #-16]!
	mov	x0, #1
	mov	x1, sp
	mov	x2, #8
	mov	x8, #64
	svc	#0
	add	sp, sp, #16
.Lnothing:
	ret

.Lpush:	str	xzr, [dsp, #-8]!
	b	.Lpush
.Lpop:	ldr	x0, [dsp], #8
	ret
.Lfpush: str	xzr, [fsp, #-8]!
	b	.Lfpush
.Lfpop:	ldr	x0, [fsp], #8
	ret
.Lrpush: str	xzr, [rsp, #-8]!
	b	.Lrpush
.Lrpop:	ldr	x0, [rsp], #8
	ret
.Lcalls: str	x30, [sp, #-16]!
	bl	.Lcalls
.Lframes: sub	lsp, lsp, #0x100000
	str	xzr, [lsp]
	b	.Lframes
.Lpeek:	mov	x0, #8
	ldr	x0, [x0]
	ret
.Lrethrow: str	x30, [sp, #-16]!
	sub	lsp, lsp, #16
	adr	x0, .Lpeeking
	bl	rt.catch
	lsl	x0, x0, #1
	bl	rt.throw
.Lundefined:
	.word	0

	.p2align 3
.Ltokens:
	.quad	.Lnothing, .Lpush, .Lpop, .Lfpush, .Lfpop, .Lrpush, .Lrpop, .Lcalls, .Lframes
.Lpeeking:
	.quad	.Lpeek, .Lrethrow, 0, .Lnothing + 1, .Lundefined, .Ldata
.Lend:
rt.image:
	.quad	0, 0
	.set	.Ldata, 0x40000000
