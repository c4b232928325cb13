// Usage: single_step FILE PROGRAM [ARGUMENT...]
//
// Runs an x86-64 program of one thread on the real processor, since neither QEMU nor valgrind has
// AVX-512. From the program's first read of standard input on, it stops it at each instruction and
// writes a trace to FILE, as record.h describes. It prints the count to standard error.

#define _GNU_SOURCE
#include <Zydis/Zydis.h>
#include <errno.h>
#include <inttypes.h>
#include <sched.h>
#include <stdbool.h>
#include <sys/personality.h>
#include <sys/ptrace.h>
#include <sys/syscall.h>
#include <sys/user.h>
#include <sys/wait.h>

#include "record.h"

static pid_t child;
static struct user_regs_struct registers;

// Waits until the child stops, and reads its registers. Returns false if it has ended well.
static bool has_stopped(void) {
    int status;
    if (waitpid(child, &status, 0) < 0) fail("waitpid");
    if (WIFEXITED(status) && WEXITSTATUS(status) == 0) return false;
    if (!WIFSTOPPED(status) || WSTOPSIG(status) != SIGTRAP) {
        fprintf(stderr, "single_step: the program failed, with wait status %#x\n", status);
        _exit(1);
    }
    if (ptrace(PTRACE_GETREGS, child, NULL, &registers)) fail("reading the registers");
    return true;
}

static bool resume(int until) {
    if (ptrace(until, child, NULL, NULL)) fail("resuming the program");
    return has_stopped();
}

static void start(char **command) {
    // A step is several times faster when both processes share a core.
    cpu_set_t core;
    CPU_ZERO(&core);
    CPU_SET(sched_getcpu(), &core);
    sched_setaffinity(0, sizeof core, &core);

    child = fork();
    if (child < 0) fail("fork");
    if (child == 0) {
        if (personality(ADDR_NO_RANDOMIZE) < 0) fail("fixing the program's addresses");
        if (ptrace(PTRACE_TRACEME, 0, NULL, NULL)) fail("ptrace");
        execv(command[0], command);
        fail(command[0]);
    }
    has_stopped();
    if (ptrace(PTRACE_SETOPTIONS, child, NULL, PTRACE_O_EXITKILL)) fail("ptrace");
}

// The value of a register that is part of an address.
static uint64_t value(ZydisRegister name) {
    const uint64_t in_order[] = {
        registers.rax, registers.rcx, registers.rdx, registers.rbx, registers.rsp, registers.rbp,
        registers.rsi, registers.rdi, registers.r8,  registers.r9,  registers.r10, registers.r11,
        registers.r12, registers.r13, registers.r14, registers.r15,
    };
    if (name == ZYDIS_REGISTER_NONE) return 0;
    if (name == ZYDIS_REGISTER_RIP) return registers.rip;
    if (name >= ZYDIS_REGISTER_RAX && name <= ZYDIS_REGISTER_R15) {
        return in_order[name - ZYDIS_REGISTER_RAX];
    }
    // A gather or a scatter, say. To pass over it would be to miss the likeliest leak.
    fprintf(stderr, "single_step: cannot follow an address in %s, at %llx\n",
            ZydisRegisterGetString(name), registers.rip);
    _exit(1);
}

// An instruction's operands, implied ones included. Decoding them at every step would be slow.
struct decoded {
    uint64_t address;
    ZydisDecodedInstruction instruction;
    ZydisDecodedOperand operands[ZYDIS_MAX_OPERAND_COUNT];
};

static const struct decoded *decode(uint64_t address) {
    enum { SLOTS = 1 << 15 };
    static struct decoded cache[SLOTS];
    struct decoded *slot = &cache[address % SLOTS];
    if (slot->address == address) return slot;

    long code[2];
    for (int i = 0; i < 2; i++) code[i] = ptrace(PTRACE_PEEKTEXT, child, address + 8 * i, NULL);
    ZydisDecoder decoder;
    ZydisDecoderInit(&decoder, ZYDIS_MACHINE_MODE_LONG_64, ZYDIS_STACK_WIDTH_64);
    if (ZYAN_FAILED(ZydisDecoderDecodeFull(&decoder, code, sizeof code, &slot->instruction,
                                           slot->operands))) {
        errno = EILSEQ;
        fail("decoding an instruction");
    }
    slot->address = address;
    return slot;
}

static void record_step(FILE *trace) {
    const struct decoded *next = decode(registers.rip);
    record_instruction(trace, registers.rip);
    // A long `nop` has a memory operand, and does not use it. Nor does `lea`, whose type is AGEN.
    if (next->instruction.mnemonic == ZYDIS_MNEMONIC_NOP) return;
    for (int i = 0; i < next->instruction.operand_count; i++) {
        const ZydisDecodedOperand *operand = &next->operands[i];
        if (operand->type == ZYDIS_OPERAND_TYPE_MEMORY &&
            operand->mem.type != ZYDIS_MEMOP_TYPE_AGEN) {
            uint64_t index = value(operand->mem.index) * operand->mem.scale;
            record_access(trace, value(operand->mem.base) + index + operand->mem.disp.value);
        }
    }
}

int main(int argc, char **argv) {
    if (argc < 3) {
        fprintf(stderr, "Usage: single_step FILE PROGRAM [ARGUMENT...]\n");
        return 2;
    }
    start(argv + 2);
    while (registers.orig_rax != SYS_read || registers.rdi != STDIN_FILENO) {
        if (!resume(PTRACE_SYSCALL)) {
            fprintf(stderr, "single_step: the program never read standard input\n");
            return 1;
        }
    }

    FILE *trace = open_trace(argv[1]);
    uint64_t count = 0;
    while (resume(PTRACE_SINGLESTEP)) {
        record_step(trace);
        count++;
    }
    close_trace(trace);
    fprintf(stderr, "%" PRIu64 " instructions\n", count);
    return 0;
}
