// rt.roll moves item x0 of the data stack to its top.
	routine	rt.roll
	ldr	x1, [dsp, x0, lsl #3]
	cbz	x0, 2f
	sub	x2, dsp, #8
1:	ldr	x3, [x2, x0, lsl #3]
	str	x3, [dsp, x0, lsl #3]
	subs	x0, x0, #1
	b.gt	1b
	str	x1, [dsp]
2:	ret
	end	rt.roll
