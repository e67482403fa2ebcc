// rt.throw throws the code in x0. A caller whose own return address is not on
// the machine stack passes it in x1, so that throwing needs no frame.
	routine	rt.throw
	sub	x2, x30, #4
	mov	x3, sp
.Lrt.raise:				// x1, x2, x3: the thrower's x30, pc and sp
	adrp	x4, rt.handler
	add	x4, x4, :lo12:rt.handler
	ldr	x5, [x4, #56]
	stp	x1, x2, [x4, #16]
	stp	x3, rsp, [x4, #32]
	stp	x5, xzr, [x4, #48]
	ldr	x5, [x4]
	cbz	x5, 1f
	mov	sp, x5
	ldp	dsp, fsp, [sp, #16]
	ldp	rsp, lsp, [sp, #32]
	ldp	x30, x5, [sp], #48
	str	x5, [x4]
	ret

	// The report runs on a spare machine stack. If it throws it gets one more try.
1:	ldr	x5, [x4, #8]
	cmp	x5, #2
	b.hs	2f
	add	x5, x5, #1
	str	x5, [x4, #8]
	.cfi_undefined x30
	place	x1, .LMACHINE_TOP
	mov	sp, x1
	bl	rt.unwind
	place	x1, .LSPARE_TOP
	mov	sp, x1
	empty_stacks
	bl	forthc.uncaught
2:	mov	x0, #1
	b	.Lrt.exit
	end	rt.throw

// The innermost frame of rt.catch, or 0; the number of uncaught throws; the x30,
// pc, sp and rsp of the last throw; and the size of the list of frames, as that
// throw found it and as rt.unwind has left it since.
	variable rt.handler, 64
