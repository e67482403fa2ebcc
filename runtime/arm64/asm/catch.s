// rt.catch executes the token in x0 and returns 0 there, or the code that it
// threw. Its frame, which rt.throw finds through rt.handler, holds
//	x30, the previous handler, dsp, fsp, rsp, lsp.
// The caller keeps nothing else in registers, so there is no more to restore.
	routine	rt.catch
	adrp	x1, rt.handler
	ldr	x2, [x1, :lo12:rt.handler]
	stp	x30, x2, [sp, #-48]!
	.cfi_def_cfa_offset 48
	.cfi_offset x30, -48
	stp	dsp, fsp, [sp, #16]
	stp	rsp, lsp, [sp, #32]
	mov	x2, sp
	str	x2, [x1, :lo12:rt.handler]
	ldr	x16, [x0]
	blr	x16
	ldp	x30, x2, [sp], #48
	.cfi_def_cfa_offset 0
	.cfi_restore x30
	adrp	x1, rt.handler
	str	x2, [x1, :lo12:rt.handler]
	mov	x0, #0
	ret
	end	rt.catch
