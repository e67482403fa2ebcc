// rt.backtrace has no table to go by in a stripped program.
	routine	rt.backtrace
	ret
	end	rt.backtrace
