// rt.backtrace prints the frames that rt.unwind has listed, on standard error.
//
// The tables, which the code generator writes, are
//	rt.routines	for each routine or gap, its address and the offset of its
//			rows in rt.trace; then an address beyond them all, and 0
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
// x19 is rt.trace, x20 and x17 the next frame and their end, x21 the address in
// hand, x24 how often it repeats, x12 whether its routine has saved x30, x22 the
// lines still allowed, and x23 the next place.
	routine	rt.backtrace
	str	x30, [sp, #-48]!	// the rest is room for digits
	.cfi_def_cfa_offset 48
	.cfi_offset x30, -48
	place	x20, .LSIGNAL_TOP
	adrp	x0, rt.handler + 56
	ldr	x17, [x0, :lo12:rt.handler + 56]
	add	x17, x20, x17
	adrp	x19, rt.trace
	add	x19, x19, :lo12:rt.trace
	mov	x22, #.LTRACE_LINES
	mov	x12, #0
	mov	x16, #0
2:	cmp	x20, x17
	ccmp	x22, #0, #8, lo
	b.mi	8f
	ldp	x21, x24, [x20], #16
	tst	x21, x12		// x30 names a caller only until it is saved
	b.ne	2b
	and	x21, x21, #-2
	sub	x21, x21, #4
	bl	.Lrt.find_row
	.if	.LLINKAGE
	cbnz	x23, 3f
	bl	.Lrt.print_translated
	cbz	x12, 2b
	.else
	cbz	x23, 2b
	.endif
3:	bl	.Lrt.print_places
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
	place	x0, (.LSIGNAL_TOP + .LFRAMES_SIZE)
	cmp	x17, x0
	ccmp	x22, #0, #8, ne
	b.pl	9f
	adr	x10, .Lrt.more
	bl	.Lrt.print_string
9:	ldr	x30, [sp], #48
	ret

// Sets x23 to the place of the instruction at x21, and x12 to whether x30 is
// on the stack there. Both are 0 outside the compiled words.
.Lrt.find_row:
	mov	x15, x30
	mov	x23, #0
	mov	x12, #0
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
	and	x12, x0, #1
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

// Prints a line for each word made at run time whose code includes x21, and then
// sets x12. A span (interpreter/translate.fs) is a link, a start, an end and a name.
	.if	.LLINKAGE
.Lrt.print_translated:
	mov	x14, x30
	adrp	x23, rt.translated + 16
	add	x23, x23, :lo12:rt.translated + 16
1:	ldr	x23, [x23]
	cbz	x23, 2f
	ldp	x0, x1, [x23, #8]
	cmp	x21, x0
	ccmp	x21, x1, #2, hs
	b.hs	1b
	mov	x12, #1
	bl	.Lrt.print_built_in
	subs	x22, x22, #1
	b.mi	1b
	adr	x10, .Lrt.in
	bl	.Lrt.print_string
	ldp	x2, x1, [x23, #24]
	bl	.Lrt.print
	adr	x10, .Lrt.newline
	bl	.Lrt.print_string
	b	1b
2:	ret	x14
	.endif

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
