/* Arm's MPS2 board with a Cortex-M4, cut down to the RAM of a small chip. */
MEMORY {
    FLASH : ORIGIN = 0x00000000, LENGTH = 256K
    KEY   : ORIGIN = 0x00040000, LENGTH = 4K
    SLOT  : ORIGIN = 0x00080000, LENGTH = 1M
    RAM   : ORIGIN = 0x20000000, LENGTH = 32K
}

key_page = ORIGIN(KEY);
image_slot = ORIGIN(SLOT);
program_end = __sidata + (__edata - __sdata);
