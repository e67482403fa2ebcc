// A stripped program has no table to go by, and so no use for a list of frames.
	routine	rt.backtrace
rt.unwind:
	ret
	end	rt.backtrace
