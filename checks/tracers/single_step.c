// Usage: single_step FILE PROGRAM [ARGUMENT...]
//
// Runs an x86-64 program of one thread on the real processor, since neither QEMU nor valgrind has
// AVX-512. From the program's first read of standard input on, it stops it at each instruction and
// writes a trace to FILE, as record.h describes. It prints the count to standard error.

#define _GNU_SOURCE
#include <Zydis/Zydis.h>
#include <cpuid.h>
#include <elf.h>
#include <errno.h>
#include <inttypes.h>
#include <sched.h>
#include <stdbool.h>
#include <string.h>
#include <sys/personality.h>
#include <sys/ptrace.h>
#include <sys/syscall.h>
#include <sys/uio.h>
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
    // To pass over it could be to miss a leak.
    fprintf(stderr, "single_step: cannot follow an address in %s, at %llx\n",
            ZydisRegisterGetString(name), registers.rip);
    _exit(1);
}

// Where a part of the vector registers lies in the XSAVE area, whose standard form ptrace gives.
enum part { YMM_HIGH_HALVES = 2, ZMM_HIGH_HALVES = 6, ZMM_16_TO_31 = 7 };
enum { XMM_OFFSET = 160 };

static size_t offset_of(enum part part) {
    unsigned size, offset, unused;
    __cpuid_count(0xD, part, size, offset, unused, unused);
    return offset;
}

// A gather or a scatter has an index in each lane of a vector register. This records all of them.
static void record_indices(FILE *trace, ZydisRegister name) {
    static char area[1 << 14];
    struct iovec request = {area, sizeof area};
    if (ptrace(PTRACE_GETREGSET, child, NT_X86_XSTATE, &request)) fail("reading the vectors");

    size_t number = ZydisRegisterGetId(name);
    size_t len = ZydisRegisterGetWidth(ZYDIS_MACHINE_MODE_LONG_64, name) / 8;
    uint64_t lanes[8];
    if (number >= 16) {
        memcpy(lanes, area + offset_of(ZMM_16_TO_31) + 64 * (number - 16), 64);
    } else {
        memcpy(lanes, area + XMM_OFFSET + 16 * number, 16);
        if (len > 16) memcpy(lanes + 2, area + offset_of(YMM_HIGH_HALVES) + 16 * number, 16);
        if (len > 32) memcpy(lanes + 4, area + offset_of(ZMM_HIGH_HALVES) + 32 * number, 32);
    }
    for (size_t i = 0; i < len / 8; i++) record_access(trace, lanes[i]);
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
        if (operand->type != ZYDIS_OPERAND_TYPE_MEMORY) continue;
        if (operand->mem.type == ZYDIS_MEMOP_TYPE_AGEN) continue;
        uint64_t base = value(operand->mem.base) + operand->mem.disp.value;
        if (operand->mem.type == ZYDIS_MEMOP_TYPE_VSIB) {
            record_access(trace, base);
            record_indices(trace, operand->mem.index);
        } else {
            record_access(trace, base + value(operand->mem.index) * operand->mem.scale);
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
