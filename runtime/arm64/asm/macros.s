// routine and end give a piece of the runtime its size and call-frame information.
	.macro	routine name
	.text
	.p2align 2
	.type	\name, %function
\name:
	.cfi_startproc
	.endm

	.macro	end name
	.cfi_endproc
	.size	\name, . - \name
	.endm

	.macro	variable name, bytes
	.if	.LMOVE_IMAGE		// .bss would follow the image
	.data
	.else
	.bss
	.endif
	.p2align 4
	.type	\name, %object
	.size	\name, \bytes
\name:	.skip	\bytes
	.text
	.endm

// place loads an address that is a multiple of 64 KiB.
	.macro	place register, address
	movz	\register, #(\address >> 32), lsl #32
	movk	\register, #((\address >> 16) & 0xffff), lsl #16
	.endm

	.macro	empty_stacks
	place	dsp, .LDATA_TOP
	place	fsp, .LFLOAT_TOP
	place	rsp, .LRETURN_TOP
	place	lsp, .LLOCALS_TOP
	.endm
