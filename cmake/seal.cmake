# Rust's archive also defines its runtime, the helpers of libgcc and, on bare metal, memcpy and its like. So it is sealed:
# linked into one object in which only pk_* is global. This sets `seal` to the commands that make `object`, if there are any.

set(object "${PROJECT_BINARY_DIR}/polykern.o")

# Of the host's flags, only those that choose the machine and the tools apply. Warnings, sanitizers and the like do not.
separate_arguments(compiler NATIVE_COMMAND "${CMAKE_C_COMPILER_ARG1}")
list(PREPEND compiler "${CMAKE_C_COMPILER}")
separate_arguments(flags NATIVE_COMMAND "${CMAKE_C_FLAGS} ${CMAKE_EXE_LINKER_FLAGS}")
set(previous "")
set(own_linker "")
foreach(flag IN LISTS flags)
  if(flag MATCHES "^(-m|-B|-E[BL]$|--target|-target$|--sysroot|-isysroot|--gcc-toolchain|-arch$)" AND NOT flag STREQUAL "-mllvm"
      OR previous MATCHES "^(-B|-target|--sysroot|-isysroot|-arch)$")
    list(APPEND compiler "${flag}")
  elseif(flag MATCHES "^(-fuse-ld|--ld-path)=")
    set(own_linker "${flag}")
  endif()
  set(previous "${flag}")
endforeach()
if(CMAKE_C_COMPILER_TARGET)
  list(APPEND compiler "--target=${CMAKE_C_COMPILER_TARGET}")
endif()
list(APPEND compiler -w -r -nostdlib)

if(CMAKE_EXECUTABLE_FORMAT STREQUAL "ELF" AND CMAKE_OBJCOPY)
  # The compiler's usual linker serves, unless the host's choice is the only one that works.
  file(CONFIGURE OUTPUT "${PROJECT_BINARY_DIR}/probe.c" CONTENT "int polykern_probe = 1;\n")
  execute_process(COMMAND ${compiler} probe.c -o probe.o WORKING_DIRECTORY "${PROJECT_BINARY_DIR}"
    RESULT_VARIABLE failed OUTPUT_QUIET ERROR_QUIET)
  if(failed)
    list(APPEND compiler ${own_linker})
  endif()
  polykern_write_exports(roots.txt "" "-Wl,-u," "")
  if(NOT hosted)
    # With --unique, the host's linker can still drop each unused function and constant.
    list(APPEND compiler -O2 -fno-inline -ffreestanding -ffunction-sections -Wl,--unique "${PROJECT_SOURCE_DIR}/cmake/memory.c")
  endif()
  # Without its groups, no section of ours is taken for a copy of one in another Rust library.
  set(seal
    COMMAND ${compiler} @roots.txt "${archive}" -o "${object}"
    COMMAND "${CMAKE_OBJCOPY}" --wildcard --keep-global-symbol=pk_* -R .group -R .llvmbc -R .llvmcmd "${object}")
elseif(APPLE)
  polykern_write_exports(roots.txt "" "-Wl,-u,_" "")
  set(seal COMMAND ${compiler} @roots.txt -Wl,-exported_symbol,_pk_* "${archive}" -o "${object}")
else()
  set(seal "")
endif()
