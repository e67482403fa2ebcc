// A qemu plugin that counts how often each block of guest code runs. At exit it
// writes "address instructions runs" for each block to the file named by out=.
// Debian ships no qemu-plugin.h, so the few calls used are declared here.
#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

struct qemu_plugin_tb;
size_t qemu_plugin_tb_n_insns(const struct qemu_plugin_tb *);
uint64_t qemu_plugin_tb_vaddr(const struct qemu_plugin_tb *);
void qemu_plugin_register_vcpu_tb_trans_cb(uint64_t, void (*)(uint64_t, struct qemu_plugin_tb *));
void qemu_plugin_register_vcpu_tb_exec_cb(struct qemu_plugin_tb *, void (*)(unsigned, void *), int flags, void *);
void qemu_plugin_register_atexit_cb(uint64_t, void (*)(uint64_t, void *), void *);

int qemu_plugin_version = VERSION;

static struct block {
	struct block *next;
	uint64_t address, instructions, runs;
} *blocks;

static void on_run(unsigned cpu, void *block) { ((struct block *)block)->runs++; }

static void on_translate(uint64_t id, struct qemu_plugin_tb *tb) {
	struct block *b = malloc(sizeof *b);
	if (!b) abort();
	*b = (struct block){blocks, qemu_plugin_tb_vaddr(tb), qemu_plugin_tb_n_insns(tb), 0};
	blocks = b;
	qemu_plugin_register_vcpu_tb_exec_cb(tb, on_run, 0, b);
}

static void on_guest_exit(uint64_t id, void *out) {
	for (struct block *b = blocks; b; b = b->next)
		fprintf(out, "%" PRIu64 " %" PRIu64 " %" PRIu64 "\n", b->address, b->instructions, b->runs);
	if (fclose(out)) abort();
}

int qemu_plugin_install(uint64_t id, const void *info, int argc, char **argv) {
	FILE *out = argc == 1 && !strncmp(argv[0], "out=", 4) ? fopen(argv[0] + 4, "w") : NULL;
	if (!out) return 1;
	qemu_plugin_register_vcpu_tb_trans_cb(id, on_translate);
	qemu_plugin_register_atexit_cb(id, on_guest_exit, out);
	return 0;
}
