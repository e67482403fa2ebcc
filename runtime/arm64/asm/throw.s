// rt.throw throws the code in x0. A caller whose own return address is not on
// the machine stack passes it in x1, so that throwing needs no frame.
	routine	rt.throw
	sub	x2, x30, #4
	mov	x3, sp
.Lrt.raise:				// x1, x2, x3: the thrower's x30, pc and sp
	adrp	x4, rt.handler
	ldr	x5, [x4, :lo12:rt.handler]
	cbz	x5, 1f
	mov	sp, x5
	ldp	dsp, fsp, [sp, #16]
	ldp	rsp, lsp, [sp, #32]
	ldp	x30, x5, [sp], #48
	str	x5, [x4, :lo12:rt.handler]
	ret

	// The report runs on a spare machine stack, which leaves the thrower's
	// for the backtrace. If the report throws it gets one more try.
1:	add	x4, x4, :lo12:rt.handler
	ldr	x5, [x4, #8]
	cmp	x5, #2
	b.hs	2f
	add	x5, x5, #1
	stp	x5, x1, [x4, #8]
	stp	x2, x3, [x4, #24]
	place	x1, .LSPARE_TOP
	mov	sp, x1
	.cfi_undefined x30
	empty_stacks
	bl	forthc.uncaught
2:	mov	x0, #1
	b	.Lrt.exit
	end	rt.throw

// The innermost frame of rt.catch, or 0; the number of uncaught throws; and
// the x30, pc and sp of the last one.
	variable rt.handler, 40
