# One archive from cargo, and from it the targets polykern::static, polykern::shared and polykern::polykern.

find_program(POLYKERN_CARGO cargo PATHS "$ENV{CARGO_HOME}/bin" "$ENV{HOME}/.cargo/bin" "$ENV{USERPROFILE}/.cargo/bin"
  NO_CMAKE_FIND_ROOT_PATH REQUIRED)
# The target is always named, so that neither CARGO_BUILD_TARGET nor a configuration of cargo's can change it.
set(rust_target ${POLYKERN_RUST_TARGET})
if(NOT rust_target)
  execute_process(COMMAND "${POLYKERN_CARGO}" -vV OUTPUT_VARIABLE about COMMAND_ERROR_IS_FATAL ANY)
  string(REGEX REPLACE ".*host: ([^\r\n]+).*" "\\1" rust_target "${about}")
  if(CMAKE_CROSSCOMPILING OR (CMAKE_SIZEOF_VOID_P EQUAL 4 AND rust_target MATCHES "^[a-z_0-9]*64"))
    message(FATAL_ERROR "To cross-compile polykern, set POLYKERN_RUST_TARGET, for example to thumbv7em-none-eabi")
  endif()
endif()

set(cargo_command "${POLYKERN_CARGO}" rustc --locked --lib --crate-type staticlib --profile ${POLYKERN_PROFILE}
  --no-default-features --features ${POLYKERN_FEATURES} --target-dir "${POLYKERN_CARGO_DIR}" --target ${rust_target})
string(REGEX REPLACE "^dev$" debug folder ${POLYKERN_PROFILE})
if(MSVC)
  set(cargo_archive "${POLYKERN_CARGO_DIR}/${rust_target}/${folder}/polykern.lib")
else()
  set(cargo_archive "${POLYKERN_CARGO_DIR}/${rust_target}/${folder}/libpolykern.a")
endif()
cmake_path(NORMAL_PATH cargo_archive)
# Cargo knows what is stale, so it runs each time. The copy changes only when the archive does.
set(archive "${PROJECT_BINARY_DIR}/rust${CMAKE_STATIC_LIBRARY_SUFFIX}")
add_custom_target(polykern_cargo
  COMMAND ${cargo_command}
  COMMAND "${CMAKE_COMMAND}" -E copy_if_different "${cargo_archive}" "${archive}"
  BYPRODUCTS "${archive}" WORKING_DIRECTORY "${PROJECT_SOURCE_DIR}" USES_TERMINAL VERBATIM)

# The exported names are the functions that the header declares.
set(header "${PROJECT_SOURCE_DIR}/include/polykern.h")
set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS "${header}")
file(STRINGS "${header}" exports REGEX "^[a-z][a-z0-9_ ]*[ *]pk_[a-z0-9_]+\\(")
list(TRANSFORM exports REPLACE "^[^(]*[ *](pk_[a-z0-9_]+)\\(.*$" "\\1")
list(FILTER exports INCLUDE REGEX "^pk_")

# Writes `opening` and then each exported name between `before` and `after`, unless the file already says that.
function(polykern_write_exports file opening before after)
  list(JOIN exports "${after}\n${before}" lines)
  file(CONFIGURE OUTPUT "${PROJECT_BINARY_DIR}/${file}" CONTENT "${opening}${before}${lines}${after}\n" @ONLY)
endfunction()

# What Rust's standard library needs of the system.
set(system_libraries "")
if(POLYKERN_FEATURES MATCHES "(^|,)std(,|$)")
  if(WIN32)
    set(system_libraries kernel32 advapi32 ntdll userenv ws2_32 dbghelp)
  elseif(ANDROID)
    set(system_libraries dl m)
  else()
    set(system_libraries pthread ${CMAKE_DL_LIBS} m)
  endif()
endif()

include(cmake/seal.cmake)

set(empty "${PROJECT_BINARY_DIR}/empty.c")
file(CONFIGURE OUTPUT "${empty}" CONTENT "typedef int polykern_is_built_by_cargo;\n")
if(seal)
  add_custom_command(OUTPUT "${object}" ${seal} DEPENDS "${archive}" cmake/memory.c
    WORKING_DIRECTORY "${PROJECT_BINARY_DIR}" VERBATIM)
  add_library(polykern_static STATIC "${object}")
  set_target_properties(polykern_static PROPERTIES LINKER_LANGUAGE C)
else()
  add_library(polykern_static STATIC "${empty}")
  set_source_files_properties("${empty}" PROPERTIES OBJECT_DEPENDS "${archive}")
  add_custom_command(TARGET polykern_static POST_BUILD
    COMMAND "${CMAKE_COMMAND}" -E copy "${archive}" "$<TARGET_FILE:polykern_static>" VERBATIM)
endif()
add_dependencies(polykern_static polykern_cargo)
target_link_libraries(polykern_static INTERFACE ${system_libraries})
set_target_properties(polykern_static PROPERTIES EXPORT_NAME static)
# With MSVC, polykern.lib is the import library of the DLL.
if(NOT MSVC)
  set_target_properties(polykern_static PROPERTIES OUTPUT_NAME polykern)
endif()
add_library(polykern::static ALIAS polykern_static)
set(libraries polykern_static)

# Every release keeps the ABI of the first, and so its name.
set(abi 0.1)

if(POLYKERN_SHARED)
  add_library(polykern_shared SHARED "${empty}")
  target_link_libraries(polykern_shared PRIVATE polykern_static)
  set_target_properties(polykern_shared PROPERTIES
    OUTPUT_NAME polykern EXPORT_NAME shared VERSION ${PROJECT_VERSION} SOVERSION ${abi})
  if(WIN32)
    polykern_write_exports(polykern.def "EXPORTS\n" "  " "")
    target_sources(polykern_shared PRIVATE "${PROJECT_BINARY_DIR}/polykern.def")
    # Otherwise the host would have to ship MinGW's unwinder beside it.
    target_link_options(polykern_shared PRIVATE $<$<BOOL:${MINGW}>:-static-libgcc>)
  elseif(APPLE)
    target_link_options(polykern_shared PRIVATE LINKER:-u,_pk_status_text LINKER:-dead_strip)
  else()
    file(CONFIGURE OUTPUT "${PROJECT_BINARY_DIR}/polykern.map" CONTENT "{ global: pk_*; local: *; };\n")
    target_link_options(polykern_shared PRIVATE LINKER:-u,pk_status_text LINKER:--gc-sections
      "LINKER:--version-script=${PROJECT_BINARY_DIR}/polykern.map")
  endif()
  add_library(polykern::shared ALIAS polykern_shared)
  list(APPEND libraries polykern_shared)
endif()

foreach(library IN LISTS libraries)
  target_include_directories(${library} INTERFACE
    "$<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}/include>" "$<INSTALL_INTERFACE:${CMAKE_INSTALL_INCLUDEDIR}>")
endforeach()

add_library(polykern INTERFACE)
if(POLYKERN_SHARED AND BUILD_SHARED_LIBS)
  target_link_libraries(polykern INTERFACE polykern_shared)
else()
  target_link_libraries(polykern INTERFACE polykern_static)
endif()
add_library(polykern::polykern ALIAS polykern)
