package interp

import "strings"

// unsupported holds Gforth's words and files that forthc lacks by design, with what they belong to.
var unsupported = func() map[string]string {
	features := map[string]string{
		"tasks": `tasker.fs unix/pthread.fs task newtask newtask4 activate pass initiate pause sleep wake kill stop
			semaphore lock unlock execute-task spawn`,
		"interface to C libraries": `libcc.fs lib.fs libffi.fs fflib.fs unix/libc.fs c-library c-library-name end-c-library
			c-function c-value c-variable c-callback \c add-lib open-lib lib-sym library av-call-int call-c`,
		"sockets": `unix/socket.fs socket.fs open-socket close-socket create-server accept-socket read-socket
			write-socket listen`,
		"postfix assembler; write GNU-as lines between CODE and END-CODE": `abi-code ;abi-code`,
		"threaded code to inspect or patch": `>code-address >does-code code-address! does-code! docol: docon: dovar:
			dodefer: dofield: threading-method branch ?branch lit simple-see dbg`,
		"closures":    `[{: <{: [n:h [n:l [n:d [n:h1 [d:h [d:l [d:d [d:h1 [f:h [f:l [f:d [f:h1 free-closure`,
		"recognizers": `forth-recognize rec-forth rec-sequence: translate: get-recs set-recs set-recognizers get-recognizers`,
		"word headers to inspect or patch": `header reveal create-from noname-from set-to set-execute set->int set->comp
			to-table: to-class: compsem: intsem: opt:`,
		"return addresses on the return stack": `rp@ rp! rp0 regexp.fs`,
		"image files":                          `savesystem dump-fi`,
	}
	names := map[string]string{}
	for feature, list := range features {
		for _, name := range strings.Fields(list) {
			names[name] = feature
		}
	}
	return names
}()
