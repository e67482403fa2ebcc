// The routines that serve machine code made at run time. They do for it what
// RUN-THREAD does for threaded code, whose return stack it has, cell for cell:
// runtime/forth/interpreter/inner.fs explains loans, floors and epilogues.
//
// That code never moves sp, and so finds the frame of rt.enter there. The frame
// starts with the address of rt.enter, by which rt.unwind knows it.
	.equ	.LFLOOR, 8
	.equ	.LBOTTOM, 16		// and x30, where no backtrace shows it
	.equ	.LLOAN, 32
	.equ	.LENTRY_RSP, 40

// interpreter/executable.fs names these cells. Each of the first three is a token.
	.p2align 3
rt.linkage:
	.quad	rt.enter, rt.sync_code, rt.unwind, rt.translated
	.quad	rt.execute, rt.twin, rt.return, rt.unframe, rt.leave_caller, rt.out_of_reach

// The start and the end of the machine code, and the newest of its spans.
	variable rt.translated, 24

// rt.enter ( addr -- ) runs the code at addr with the loan of its own caller.
// The instruction before a word's code pushes x30.
	routine	rt.enter
	ldr	x16, [dsp], #8
	ldr	x1, [rsp], #8
	cmp	x1, #0
	csel	x2, rsp, x1, eq
	adr	x3, rt.enter
	stp	x3, x2, [sp, #-48]!
	stp	x2, x30, [sp, #.LBOTTOM]
	.cfi_def_cfa_offset 48
	.cfi_offset x30, -24
	stp	x1, rsp, [sp, #.LLOAN]
	sub	x16, x16, #4
	blr	x16
	ldr	x1, [sp, #.LLOAN]
	ldr	x2, [sp, #.LBOTTOM]
	cmp	x1, #0
	ccmp	rsp, x2, #4, eq
	b.ne	.Lrt.refuse
.Lrt.give_back:
	str	x1, [rsp, #-8]!
	ldr	x30, [sp, #.LBOTTOM + 8]
	add	sp, sp, #48
	ret
	end	rt.enter

// rt.twin executes the token in x0 with a return address on the return stack, and then returns.
	routine	rt.twin
	str	x30, [rsp, #-8]!
	adr	x30, rt.return
	b	rt.execute
	end	rt.twin

// rt.execute executes the token in x0. The fourth byte of its flags is
// 1 if its body is machine code, and 2 if it is a primitive that needs no loan.
	routine	rt.execute
	ldrb	w17, [x0, #.LTOKEN_FLAGS + 3]
	tbz	w17, #0, 2f
	ldr	x16, [x0, #.LTOKEN_BODY]
1:	str	x30, [rsp, #-8]!
	br	x16
2:	ldr	x16, [x0]
	cbz	w17, 3f
	br	x16
3:	ldr	x17, [sp, #.LFLOOR]
	add	x17, x17, #1
	str	x17, [rsp, #-8]!
	str	x30, [sp, #-16]!
	blr	x16
	ldr	x30, [sp], #16
	ldr	x16, [rsp], #8
	tbz	x16, #0, 4f
	ret
4:	cbnz	x16, 1b
	b	rt.return
	end	rt.execute

// rt.leave_caller is the end of a leaving epilogue, and rt.return is EXIT.
	routine	rt.leave_caller
	ldr	x16, [sp, #.LFLOOR]
	ldr	x17, [x16, #8]
	str	x17, [sp, #.LFLOOR]
	add	rsp, x16, #24
	cmp	rsp, x17
	b.hi	.Lrt.refuse
rt.return:
	ldr	x16, [sp, #.LBOTTOM]
	cmp	rsp, x16
	b.hs	1f
	ldr	x30, [rsp], #8
	ret
1:	ldr	x1, [sp, #.LLOAN]
	cbz	x1, .Lrt.refuse
	mov	x1, #0
	b	.Lrt.give_back
	end	rt.leave_caller

// rt.unframe is the end of the usual epilogue.
	routine	rt.unframe
	ldr	x16, [sp, #.LFLOOR]
	cmp	rsp, x16
	b.ne	.Lrt.refuse
	ldp	x16, x30, [rsp, #8]
	add	rsp, rsp, #24
	str	x16, [sp, #.LFLOOR]
	ret
	end	rt.unframe

	routine	rt.out_of_reach
	mov	x1, x30
	b	1f
.Lrt.refuse:
	mov	x1, #0
1:	mov	x0, #-.LOUT_OF_REACH
	bl	rt.throw
	end	rt.out_of_reach

// rt.sync_code ( start end -- ) has the processor fetch the instructions that were
// stored there: it cleans the data cache, and then invalidates the instruction
// cache, to the point of unification. CTR_EL0 gives their least line sizes.
	.macro	each_line instruction, operation	// x3 is the log2 of the words in a line
	mov	x4, #4
	lsl	x4, x4, x3
	neg	x5, x4
	and	x5, x0, x5
1:	\instruction \operation, x5
	add	x5, x5, x4
	cmp	x5, x1
	b.lo	1b
	dsb	ish
	.endm

	routine	rt.sync_code
	ldp	x1, x0, [dsp], #16
	mrs	x2, ctr_el0
	ubfx	x3, x2, #16, #4
	each_line dc, cvau
	and	x3, x2, #15
	each_line ic, ivau
	isb
	ret
	end	rt.sync_code
