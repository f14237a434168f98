/* The runner defines flash_start, ram_start and ram_bytes for each board. */
MEMORY {
    FLASH (rx) : ORIGIN = flash_start, LENGTH = 4M
    RAM (rw) : ORIGIN = ram_start, LENGTH = ram_bytes
}
ENTRY(reset)
SECTIONS {
    .text : {
        KEEP(*(.start))
        *(.text .text.* .rodata .rodata.* .srodata .srodata.* .data.rel.ro .data.rel.ro.*)
        . = ALIGN(8);
    } > FLASH
    .data : ALIGN(8) { data_start = .; *(.data .data.* .sdata .sdata.*) . = ALIGN(8); data_end = .; } > RAM AT > FLASH
    data_image = LOADADDR(.data);
    .bss (NOLOAD) : ALIGN(8) { bss_start = .; *(.bss .bss.* .sbss .sbss.* COMMON) . = ALIGN(8); bss_end = .; } > RAM
    stack_top = ORIGIN(RAM) + LENGTH(RAM);
    /* Nothing unwinds, though an unoptimised library names the unwinder. */
    __exidx_start = 0;
    __exidx_end = 0;
    /DISCARD/ : { *(.ARM.exidx* .ARM.extab* .eh_frame*) }
}
