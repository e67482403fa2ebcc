module forthc

go 1.24
