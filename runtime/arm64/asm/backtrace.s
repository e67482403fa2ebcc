// rt.backtrace prints the way to the last uncaught throw on standard error.
//
// The machine stack holds a return address in every 16 bytes and nothing else,
// so no unwinding is needed. The tables, which the code generator writes, are
//	rt.routines	for each routine, its address and the offset of its rows
//			in rt.trace; then the end of the code, and 0
//	rt.trace	rows, places and strings, in LEB128 numbers:
//	  row		twice the instructions since the last row, plus 1 if x30
//			is on the stack; a place. A 0 ends the rows.
//	  place		its caller's place, a word's name, a file's name, a line
//	  string	a length, and that many bytes
// Places and strings are known by their offsets, and 0 is none.
//
// A place with no line is a built-in word. Of a run of those, only the one that
// the program called is shown, so its name waits in x16 until the run ends.
//
// x19 is rt.trace, x20 the next frame, x21 the address in hand, x22 and x12 the
// lines and frames still allowed, x23 the next place and x24 how often the
// frame repeats.
	routine	rt.backtrace
	str	x30, [sp, #-48]!	// the rest is room for digits
	.cfi_def_cfa_offset 48
	.cfi_offset x30, -48
	adrp	x0, rt.handler
	add	x0, x0, :lo12:rt.handler
	ldp	x1, x24, [x0, #8]
	cbz	x1, 9f
	ldp	x21, x20, [x0, #24]
	adrp	x19, rt.trace
	add	x19, x19, :lo12:rt.trace
	mov	x22, #.LTRACE_LINES
	mov	x12, #.LTRACE_FRAMES
	mov	x16, #0
	bl	.Lrt.find_row
	cbnz	x14, 1f
	bl	.Lrt.print_places
	sub	x21, x24, #4		// the first caller is still in x30
	bl	.Lrt.find_row
1:	bl	.Lrt.print_places

2:	place	x1, .LMACHINE_TOP
	sub	x0, x1, x20
	sub	x0, x0, #1
	lsr	x0, x0, #.LMACHINE_BITS
	cbnz	x0, 8f			// at the top, or a CODE word has moved sp away
	subs	x12, x12, #1
	ccmp	x22, #0, #8, pl
	b.mi	8f
	ldr	x21, [x20], #16
	mov	x24, #0
3:	cmp	x20, x1
	b.hs	4f
	ldr	x0, [x20]
	cmp	x0, x21
	b.ne	4f
	add	x20, x20, #16
	add	x24, x24, #1
	b	3b
4:	sub	x21, x21, #4
	bl	.Lrt.find_row
	cbz	x23, 2b
	bl	.Lrt.print_places
	cbz	x24, 2b
	cbnz	x16, 2b
	tbnz	x22, #63, 8f
	adr	x10, .Lrt.again
	bl	.Lrt.print_string
	add	x0, x24, #1
	add	x11, sp, #48
	bl	.Lrt.print_number
	adr	x10, .Lrt.times
	bl	.Lrt.print_string
	b	2b
8:	bl	.Lrt.print_built_in
	orr	x0, x22, x12
	tbz	x0, #63, 9f
	adr	x10, .Lrt.more
	bl	.Lrt.print_string
9:	ldr	x30, [sp], #48
	ret

// Sets x23 to the place of the instruction at x21, and x14 to whether x30 is
// on the stack there. Both are 0 outside the compiled words.
.Lrt.find_row:
	mov	x15, x30
	mov	x23, #0
	mov	x14, #0
	adrp	x1, rt.routines
	add	x1, x1, :lo12:rt.routines
	mov	x10, #0
1:	ldp	w2, w3, [x1], #8
	cmp	x21, x2
	b.lo	2f
	sub	x4, x2, #4
	mov	x10, x3
	cbnz	x3, 1b
2:	cbz	x10, 4f
	add	x10, x19, x10
3:	bl	.Lrt.read_number
	cbz	x0, 4f
	lsr	x1, x0, #1
	add	x4, x4, x1, lsl #2
	cmp	x4, x21
	b.hi	4f
	and	x14, x0, #1
	bl	.Lrt.read_number
	mov	x23, x0
	b	3b
4:	ret	x15

// Prints a line for the place x23, and one for each word that it is inlined in.
.Lrt.print_places:
	mov	x14, x30
1:	cbz	x23, 3f
	add	x10, x19, x23
	bl	.Lrt.read_number
	mov	x23, x0
	bl	.Lrt.read_number
	add	x5, x19, x0
	bl	.Lrt.read_number
	add	x6, x19, x0
	bl	.Lrt.read_number
	cbnz	x0, 2f
	mov	x16, x5
	b	1b
2:	mov	x7, x0
	bl	.Lrt.print_built_in
	subs	x22, x22, #1
	b.mi	3f
	adr	x10, .Lrt.in
	bl	.Lrt.print_string
	mov	x10, x5
	bl	.Lrt.print_string
	mov	x10, x6
	bl	.Lrt.print_string
	mov	x0, x7
	add	x11, sp, #48
	bl	.Lrt.print_number
	adr	x10, .Lrt.newline
	bl	.Lrt.print_string
	b	1b
3:	ret	x14

// Prints the line of the built-in word that waits in x16, if one does.
.Lrt.print_built_in:
	mov	x13, x30
	cbz	x16, 1f
	adr	x10, .Lrt.in
	bl	.Lrt.print_string
	mov	x10, x16
	bl	.Lrt.print_string
	adr	x10, .Lrt.newline
	bl	.Lrt.print_string
	mov	x16, #0
1:	ret	x13

// Reads x0 from x10, and moves x10 past it.
.Lrt.read_number:
	mov	x0, #0
	mov	x1, #0
1:	ldrb	w2, [x10], #1
	and	x3, x2, #127
	lsl	x3, x3, x1
	orr	x0, x0, x3
	add	x1, x1, #7
	tbnz	w2, #7, 1b
	ret

// Prints the string at x10.
.Lrt.print_string:
	mov	x15, x30
	bl	.Lrt.read_number
	mov	x30, x15
	mov	x1, x10
	mov	x2, x0
.Lrt.print:
	mov	x0, #2
	mov	x8, #64			// write
	svc	#0
	ret

// Prints x0, with its digits before x11.
.Lrt.print_number:
	mov	x1, x11
	mov	x2, #10
1:	udiv	x3, x0, x2
	msub	x0, x3, x2, x0
	add	x0, x0, #48
	strb	w0, [x1, #-1]!
	mov	x0, x3
	cbnz	x0, 1b
	sub	x2, x11, x1
	b	.Lrt.print

.Lrt.in:	.ascii	"\005  in "
.Lrt.newline:	.ascii	"\001\n"
.Lrt.again:	.ascii	"\010  (that "
.Lrt.times:	.ascii	"\010 times)\n"
.Lrt.more:	.ascii	"\006  ...\n"
	.p2align 2
	end	rt.backtrace
