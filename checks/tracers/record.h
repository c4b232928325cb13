// A trace is a file of 64-bit integers. Each instruction that ran adds its own address, and then
// each address that it read or wrote, with the top bit set.

#include <stdint.h>
#include <stdio.h>
#include <unistd.h>

static void fail(const char *what) {
    perror(what);
    _exit(125);
}

static FILE *open_trace(const char *path) {
    FILE *trace = fopen(path, "wb");
    static char buffer[1 << 18];
    if (!trace || setvbuf(trace, buffer, _IOFBF, sizeof buffer)) fail(path);
    return trace;
}

static void record_instruction(FILE *trace, uint64_t address) {
    fwrite_unlocked(&address, sizeof address, 1, trace);
}

static void record_access(FILE *trace, uint64_t address) {
    uint64_t marked = address | 1ULL << 63;
    fwrite_unlocked(&marked, sizeof marked, 1, trace);
}

static void close_trace(FILE *trace) {
    if (ferror(trace) || fclose(trace)) fail("writing the trace");
}
