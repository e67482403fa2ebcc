// rt.switch_tokens gives some tokens other code. x0 points at pairs of 32-bit
// addresses, of a token's record and of its code, and then a 0.
	routine	rt.switch_tokens
1:	ldr	w1, [x0], #8
	cbz	w1, 2f
	ldur	w2, [x0, #-4]
	str	x2, [x1]
	b	1b
2:	ret
	end	rt.switch_tokens
