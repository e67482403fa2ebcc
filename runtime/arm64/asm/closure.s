// rt.closure is the code of a token made by DOES> or at run time. It pushes
// the body of the token in x0, and executes its action.
	routine	rt.closure
	ldp	x1, x0, [x0, #.LTOKEN_BODY]
	str	x1, [dsp, #-8]!
	ldr	x16, [x0]
	br	x16
	end	rt.closure
