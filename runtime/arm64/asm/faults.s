// rt.arm_faults sends the machine's faults to rt.fault, on a stack of its own.
	routine	rt.arm_faults
	adr	x0, 1f
	mov	x1, #0
	mov	x8, #132		// sigaltstack
	svc	#0
	adr	x1, 2f
	mov	x2, #0
	mov	x3, #8			// the size of a signal mask
	mov	x8, #134		// rt_sigaction
	mov	x0, #11			// SIGSEGV
	svc	#0
	mov	x0, #7			// SIGBUS: a bad token gave a misaligned pc
	svc	#0
	mov	x0, #4			// SIGILL
	svc	#0
	ret
	.p2align 3
1:	.quad	.LSIGNAL_TOP - .LSIGNAL_SIZE, 0, .LSIGNAL_SIZE
2:	.quad	rt.fault, 0x48000004, 0, 0	// SA_NODEFER | SA_ONSTACK | SA_SIGINFO
	end	rt.arm_faults

// rt.fault turns a signal into a THROW. It never returns to the kernel, and
// need not: SA_NODEFER left the signal unblocked, and the signal stack is free
// again as soon as sp is off it.
	routine	rt.fault
	.cfi_undefined x30
	ldr	x0, [x1, #16]		// si_addr
	place	x1, .LSTACK_BASE
	sub	x0, x0, x1
	lsr	x0, x0, #.LZONE_BITS
	mov	x1, #.LZONES
	cmp	x0, x1
	csel	x0, x0, x1, lo
	adrp	x1, rt.zone_codes
	add	x1, x1, :lo12:rt.zone_codes
	ldrsh	x0, [x1, x0, lsl #1]
	ldr	x29, [x2, #416]		// the kernel has pointed it at a frame of its own
	ldp	x1, x3, [x2, #424]	// x30 and sp in the ucontext
	ldr	x2, [x2, #440]		// pc
	b	.Lrt.raise
	end	rt.fault
