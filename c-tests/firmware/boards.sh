# Sourced from the project's root: the emulated boards.

# Sets the Rust target, the tools and the memory map of a board, and the folder of its images.
select_board() {
    images=$PWD/target/firmware/$1
    case $1 in
    m4 | m0)
        tools=arm-none-eabi libc=--specs=nano.specs flash=0 ram=0x20000000
        packages=(gcc-arm-none-eabi libnewlib-arm-none-eabi qemu-system-arm)
        if [ "$1" = m4 ]; then
            target=thumbv7em-none-eabi cpu=(-mthumb -mcpu=cortex-m4) qemu=(qemu-system-arm -M mps2-an386)
            ram_bytes=4M images=$PWD/target/firmware
        else
            target=thumbv6m-none-eabi cpu=(-mthumb -mcpu=cortex-m0) qemu=(qemu-system-arm -M microbit)
            ram_bytes=16K
        fi
        ;;
    riscv)
        tools=riscv64-unknown-elf libc=--specs=picolibc.specs flash=0x80000000 ram=0x80400000 ram_bytes=4M
        packages=(gcc-riscv64-unknown-elf picolibc-riscv64-unknown-elf qemu-system-misc)
        target=riscv32imac-unknown-none-elf cpu=(-march=rv32imac -mabi=ilp32)
        qemu=(qemu-system-riscv32 -M virt -bios none)
        ;;
    *)
        echo "there is no board '$1'; choose m4, m0 or riscv" >&2
        return 2
        ;;
    esac
}
