// The process starts here. It maps its memory, unpacks the data image, arms
// the fault handler and calls the program, which leaves by a system call.
	.globl	_start
	routine	_start
	.cfi_undefined x30
	mov	x0, sp
	adrp	x1, rt.entry_sp
	str	x0, [x1, :lo12:rt.entry_sp]

	// A large image may lie where the program's memory is to be.
	.if	.LMOVE_IMAGE
	adrp	x0, rt.image
	adrp	x7, rt.image_end
	sub	x7, x7, x0
	mov	x1, x7
	mov	x2, x7
	mov	x3, #3			// MREMAP_MAYMOVE | MREMAP_FIXED
	place	x4, .LIMAGE_BASE
	mov	x8, #216		// mremap
	svc	#0
	tbnz	x0, #63, .Lrt.no_memory
	.endif

	adrp	x6, rt.maps
	add	x6, x6, :lo12:rt.maps
	mov	x2, #3			// PROT_READ | PROT_WRITE
	mov	x3, #0x4032		// MAP_PRIVATE | MAP_FIXED | MAP_ANONYMOUS | MAP_NORESERVE
	mov	x4, #-1
	mov	x5, #0
	mov	x8, #222		// mmap
1:	ldp	x0, x1, [x6], #16
	cbz	x1, 2f
	svc	#0
	tbz	x0, #63, 1b
	b	.Lrt.no_memory

	// A record of the image is an address, a count of 32-byte lines and a
	// stride, then its lines. With a stride of 0 one line stands for them all.
2:	.if	.LMOVE_IMAGE
	place	x0, .LIMAGE_BASE
	.else
	adrp	x0, rt.image
	add	x0, x0, :lo12:rt.image
	.endif
3:	ldp	x1, x2, [x0], #16
	cbz	x1, 5f
	lsr	x3, x2, #32
4:	ld1	{v0.2d, v1.2d}, [x0], x3
	stp	q0, q1, [x1], #32
	subs	w2, w2, #1
	b.ne	4b
	cbnz	x3, 3b
	add	x0, x0, #32
	b	3b

5:	.if	.LMOVE_IMAGE
	place	x0, .LIMAGE_BASE
	mov	x1, x7
	mov	x8, #215		// munmap
	svc	#0
	.endif
	bl	rt.arm_faults
	place	x0, .LMACHINE_TOP
	mov	sp, x0
	empty_stacks
	bl	forthc.main
	mov	x0, #0
	b	.Lrt.exit

.Lrt.no_memory:
	mov	x0, #2
	adr	x1, 6f
	mov	x2, #7f - 6f
	mov	x8, #64			// write
	svc	#0
	mov	x0, #1
.Lrt.exit:
	mov	x8, #94			// exit_group
	svc	#0
6:	.ascii	"error: cannot map the program's memory\n"
7:	.p2align 2
	end	_start

	variable rt.entry_sp, 8		// where the kernel left argc, argv and the environment
