// Just enough of Linux to run one static program on one thread, with no files and no input.
// It starts at once, where a real kernel would keep Bochs busy for longer than most tests do.

#include <asm/errno.h>
#include <asm/prctl.h>
#include <asm/unistd.h>
#include <elf.h>
#include <stdint.h>

#define MiB (1ul << 20)
// The memory map. A program that is not position-independent chooses its own base, near 4 MiB.
enum { BASE = 4 * MiB, DISK = 128 * MiB, STACK_TOP = 256 * MiB };
enum { MAPPINGS = 256 * MiB, HEAP = 320 * MiB, END = 1024 * MiB };
// The disk holds the arguments, each ended by a zero byte, and from this offset the program.
enum { PROGRAM = 65536 };

static uint64_t heap_end, mappings_end, random_state;

static void out(uint16_t port, uint8_t byte) {
    __asm__ volatile("outb %0, %1" : : "a"(byte), "d"(port));
}

static uint8_t in(uint16_t port) {
    uint8_t byte;
    __asm__ volatile("inb %1, %0" : "=a"(byte) : "d"(port));
    return byte;
}

static void out_text(uint16_t port, const char *text) {
    while (*text) out(port, *text++);
}

// Prints a line for `run` to pick out of Bochs's own output: the tag, then the bytes as escapes.
static void report(const char *tag, const uint8_t *bytes, uint64_t len) {
    out_text(0xe9, tag);
    for (uint64_t i = 0; i < len; i++) {
        out_text(0xe9, "\\x");
        out(0xe9, "0123456789abcdef"[bytes[i] >> 4]);
        out(0xe9, "0123456789abcdef"[bytes[i] & 15]);
    }
    out(0xe9, '\n');
}

static void zero(uint64_t address, uint64_t len) {
    __asm__ volatile("rep stosb" : "+D"(address), "+c"(len) : "a"(0) : "memory");
}

// Copies bytes of the first ATA disk to the same offsets from DISK, 64 KiB to a command.
static void read_disk(uint64_t offset, uint64_t len) {
    for (uint64_t sector = offset / 512; sector * 512 < offset + len; sector += 128) {
        out(0x1f6, 0xe0);
        out(0x1f2, 128);
        for (int i = 0; i < 3; i++) out(0x1f3 + i, sector >> 8 * i);
        out(0x1f7, 0x20);
        uint64_t to = DISK + sector * 512;
        for (int i = 0; i < 128; i++) {
            while ((in(0x1f7) & 0x88) != 0x08) {}
            uint64_t words = 256;
            __asm__ volatile("rep insw" : "+D"(to), "+c"(words) : "d"(0x1f0) : "memory");
        }
    }
}

struct start { uint64_t entry, *stack; };

// Loads the program, and lays out its stack as the System V ABI says.
struct start load(void) {
    heap_end = HEAP, mappings_end = MAPPINGS, random_state = 1;
    read_disk(0, 2 * PROGRAM);
    const char *file = (char *)DISK + PROGRAM;
    const Elf64_Ehdr *elf = (Elf64_Ehdr *)file;
    const Elf64_Phdr *segments = (Elf64_Phdr *)(file + elf->e_phoff);
    uint64_t base = elf->e_type == ET_DYN ? BASE : 0, headers = 0;
    for (const Elf64_Phdr *s = segments; s < segments + elf->e_phnum; s++) {
        if (s->p_type != PT_LOAD) continue;
        if (s->p_offset == 0) headers = base + s->p_vaddr + elf->e_phoff;
        read_disk(PROGRAM + s->p_offset, s->p_filesz);
        uint64_t to = base + s->p_vaddr, len = s->p_filesz;
        const char *from = file + s->p_offset;
        __asm__ volatile("rep movsb" : "+D"(to), "+S"(from), "+c"(len) : : "memory");
        zero(to, s->p_memsz - s->p_filesz);
    }

    uint64_t *stack = (uint64_t *)(STACK_TOP - MiB), *next = stack + 1;
    // The first string counts the others, so that an argument may be empty.
    const char *text = (char *)DISK;
    for (*stack = 0; *text; text++) *stack = 10 * *stack + *text - '0';
    for (uint64_t i = 0; i < *stack; i++) {
        *next++ = (uint64_t)++text;
        while (*text) text++;
    }
    const uint64_t rest[] = {
        0,
        // Mappings are never given back, so malloc must keep to the heap.
        (uint64_t)"GLIBC_TUNABLES=glibc.malloc.mmap_max=0:glibc.malloc.trim_threshold=0x40000000", 0,
        AT_PHDR, headers, AT_PHNUM, elf->e_phnum, AT_PAGESZ, 4096, AT_RANDOM, DISK, AT_NULL,
    };
    for (uint64_t i = 0; i < sizeof rest / 8; i++) *next++ = rest[i];
    return (struct start){base + elf->e_entry, stack};
}

int64_t system_call(uint64_t a, uint64_t b, uint64_t c, uint64_t number) {
    switch (number) {
    case __NR_write:
        report(a == 1 ? "@stdout " : "@stderr ", (uint8_t *)b, c);
        return c;
    case __NR_writev:
        return system_call(a, ((uint64_t *)b)[0], ((uint64_t *)b)[1], __NR_write);
    case __NR_tgkill: // abort, with the status that a shell gives a signal
        a = 128 + c;
        __attribute__((fallthrough));
    case __NR_exit_group:
        report("@exit ", (uint8_t *)&a, 1);
        for (;;) out_text(0x8900, "Shutdown");
    case __NR_brk:
        if (a < HEAP || a > END) return heap_end;
        if (a > heap_end) zero(heap_end, a - heap_end);
        return heap_end = a;
    case __NR_mmap:
        b = (b + 4095) & -4096ul;
        if (b > HEAP - mappings_end) return -ENOMEM;
        zero(mappings_end, b);
        return (mappings_end += b) - b;
    case __NR_arch_prctl:
        if (a != ARCH_SET_FS) return -EINVAL;
        __asm__ volatile("wrmsr" : : "c"(0xc0000100), "a"(b), "d"(b >> 32));
        return 0;
    case __NR_getrandom: // the same on every run
        for (uint64_t i = 0; i < b; i++) {
            random_state = random_state * 6364136223846793005 + 1442695040888963407;
            ((uint8_t *)a)[i] = random_state >> 56;
        }
        return b;
    case __NR_clock_gettime: { // a nanosecond for each instruction
        uint64_t ticks = __builtin_ia32_rdtsc(), *time = (uint64_t *)b;
        time[0] = ticks / 1000000000, time[1] = ticks % 1000000000;
        return 0;
    }
    case __NR_clone: // On this error, Rust's test harness does without a thread.
        return -EAGAIN;
    case __NR_set_tid_address:
    case __NR_getpid:
    case __NR_gettid:
        return 1;
    case __NR_rt_sigaction:
        if (c) zero(c, 32);
        return 0;
    case __NR_futex:
    case __NR_mprotect:
    case __NR_munmap:
    case __NR_poll:
    case __NR_rt_sigprocmask:
    case __NR_sigaltstack:
        return 0;
    default:
        return -ENOSYS;
    }
}
