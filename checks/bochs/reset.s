# The start of the ROM: from the reset vector to 64-bit mode with AVX-512 on, and from the
# `syscall` instruction to linux.c. The ROM is at 0xf0000, and everything runs in ring 0.
.intel_syntax noprefix

.set PML4, 0x1000
.set PDPT, 0x2000
.set PD, 0x3000
.set SAVED_RSP, 0x4000
.set STACK, 0x90000

.section .reset, "ax"
.code16
    ljmp 0xf000, 0

.section .start, "ax"
start:
    cli
    # Maps the first GiB to itself, in pages of 2 MiB.
    mov dword ptr [PML4], PDPT + 3
    mov dword ptr [PDPT], PD + 3
    mov eax, 0x83
    mov di, PD
1:  mov [di], eax
    add eax, 0x200000
    add di, 8
    cmp di, PD + 0x1000
    jne 1b
    mov eax, PML4
    mov cr3, eax

    mov eax, 0x40620        # OSXSAVE, OSXMMEXCPT, OSFXSR, PAE
    mov cr4, eax
    mov ecx, 0xc0000080     # EFER: long mode, syscall
    mov eax, 0x101
    xor edx, edx
    wrmsr
    data32 lgdt cs:[gdt_pointer - start]
    mov eax, 0x80000033     # paging, the FPU, protected mode
    mov cr0, eax
    data32 ljmp 8, offset long_mode

.code64
long_mode:
    # With no handlers, any exception stops the machine.
    lidt [rip + no_idt]
    xor ecx, ecx            # XCR0: the x87, SSE, AVX and AVX-512 registers
    mov eax, 0xe7
    xsetbv
    mov ecx, 0xc0000082     # LSTAR
    mov eax, offset on_syscall
    wrmsr
    mov ecx, 0xc0000081     # STAR: the code segment
    xor eax, eax
    mov edx, 8
    wrmsr
    mov esp, STACK
    call load
    mov rsp, rdx
    xor edx, edx
    jmp rax

# A system call keeps every register but rax, rcx and r11, and must not touch the caller's stack.
on_syscall:
    mov [SAVED_RSP], rsp
    mov esp, STACK
    .irp register, rcx, rdi, rsi, rdx, r8, r9, r10, r11
    push \register
    .endr
    mov rcx, rax
    call system_call
    .irp register, r11, r10, r9, r8, rdx, rsi, rdi, rcx
    pop \register
    .endr
    mov rsp, [SAVED_RSP]
    jmp rcx

gdt:
    .quad 0, 0x00209b0000000000
gdt_pointer:
    .word 15
    .long gdt
no_idt:
    .word 0
    .quad 0

.section .note.GNU-stack, "", @progbits
