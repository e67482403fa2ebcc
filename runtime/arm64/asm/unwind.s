// rt.unwind lists the frames from the last throw up to sp, for rt.backtrace. It
// keeps x0, and uses no stack, since the frames are no longer in use. If the
// next throw follows a call of it, the list goes on from where it ends.
//
// The machine stack holds a return address in every 16 bytes. Machine code made
// at run time has its own on the return stack, under a frame of rt.enter.
//
// An entry of the list is a return address, and how often it repeats. That of
// the thrower's x30 is odd. x7 is the list, and x6 its end.
	routine	rt.unwind
	mov	x15, x30
	.cfi_register x30, x15
	adrp	x4, rt.handler
	add	x4, x4, :lo12:rt.handler
	ldp	x11, x1, [x4, #16]
	ldp	x3, x5, [x4, #32]
	ldr	x6, [x4, #48]
	place	x7, .LSIGNAL_TOP
	add	x6, x7, x6
	add	x1, x1, #4
	bl	.Lrt.list_frame
	orr	x1, x11, #1
	bl	.Lrt.list_frame
1:	sub	x1, sp, #1
	sub	x1, x1, x3
	lsr	x1, x1, #.LMACHINE_BITS
	cbnz	x1, 4f			// done, or a CODE word has moved sp away
	ldr	x1, [x3], #16
	.if	.LLINKAGE
	adr	x2, rt.enter
	cmp	x1, x2
	b.ne	3f
	place	x2, .LRETURN_END
	cmp	x5, x2
	csel	x5, x5, x2, hs
	ldr	x10, [x3, #.LENTRY_RSP - 16]
	adrp	x2, rt.translated
	add	x2, x2, :lo12:rt.translated
	ldp	x11, x12, [x2]
2:	cmp	x5, x10
	b.hs	1b
	ldr	x1, [x5], #8
	cmp	x1, x11
	ccmp	x1, x12, #2, hs
	b.hs	2b
	bl	.Lrt.list_frame
	b	2b
	.endif
3:	bl	.Lrt.list_frame
	b	1b
4:	sub	x6, x6, x7
	str	x6, [x4, #56]
	ret	x15

// Adds x1 to the list, if there is room.
.Lrt.list_frame:
	sub	x2, x6, x7
	cmp	x2, #.LFRAMES_SIZE
	b.eq	2f
	cbz	x2, 1f
	ldp	x2, x8, [x6, #-16]
	cmp	x1, x2
	b.ne	1f
	add	x8, x8, #1
	str	x8, [x6, #-8]
	ret
1:	stp	x1, xzr, [x6], #16
2:	ret
	end	rt.unwind
