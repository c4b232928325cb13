// Usage: qemu-ARCH -plugin qemu_plugin.so[,trace=FILE] PROGRAM
//
// Prints to standard error how many instructions a program of one thread ran. With `trace`, it also
// writes the address of each instruction and each memory access, as record.h describes.

#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

#include "record.h"

// The part of QEMU's plugin interface that is used here. Debian ships no header for it.
typedef uint64_t plugin_id;
struct block;
struct instruction;
enum { READS_NO_REGISTERS = 0, LOADS_AND_STORES = 3 };

void qemu_plugin_register_vcpu_tb_trans_cb(plugin_id, void (*)(plugin_id, struct block *));
void qemu_plugin_register_atexit_cb(plugin_id, void (*)(plugin_id, void *), void *);
void qemu_plugin_register_vcpu_insn_exec_cb(struct instruction *, void (*)(unsigned, void *),
                                            int flags, void *);
void qemu_plugin_register_vcpu_mem_cb(struct instruction *,
                                      void (*)(unsigned, uint32_t, uint64_t, void *), int flags,
                                      int accesses, void *);
size_t qemu_plugin_tb_n_insns(const struct block *);
struct instruction *qemu_plugin_tb_get_insn(const struct block *, size_t);
uint64_t qemu_plugin_insn_vaddr(const struct instruction *);

int qemu_plugin_version = 1;

static FILE *trace;
static uint64_t count;

static void on_instruction(unsigned cpu, void *address) {
    count++;
    if (trace) record_instruction(trace, (uintptr_t)address);
}

static void on_access(unsigned cpu, uint32_t kind, uint64_t address, void *unused) {
    record_access(trace, address);
}

// QEMU translates a block of instructions once, and runs it many times.
static void on_translation(plugin_id id, struct block *block) {
    for (size_t i = 0; i < qemu_plugin_tb_n_insns(block); i++) {
        struct instruction *instruction = qemu_plugin_tb_get_insn(block, i);
        void *address = (void *)(uintptr_t)qemu_plugin_insn_vaddr(instruction);
        qemu_plugin_register_vcpu_insn_exec_cb(instruction, on_instruction, READS_NO_REGISTERS,
                                               address);
        if (trace) {
            qemu_plugin_register_vcpu_mem_cb(instruction, on_access, READS_NO_REGISTERS,
                                             LOADS_AND_STORES, NULL);
        }
    }
}

static void on_end(plugin_id id, void *unused) {
    if (trace) close_trace(trace);
    fprintf(stderr, "%" PRIu64 " instructions\n", count);
}

int qemu_plugin_install(plugin_id id, const void *about_qemu, int argc, char **argv) {
    const char option[] = "trace=";
    for (int i = 0; i < argc; i++) {
        if (strncmp(argv[i], option, strlen(option)) != 0) return -1;
        trace = open_trace(argv[i] + strlen(option));
    }
    qemu_plugin_register_vcpu_tb_trans_cb(id, on_translation);
    qemu_plugin_register_atexit_cb(id, on_end, NULL);
    return 0;
}
