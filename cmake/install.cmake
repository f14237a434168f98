# The libraries, the headers, and packages for CMake and pkg-config that survive a move of the prefix.

include(CMakePackageConfigHelpers)
set(package_dir "${CMAKE_INSTALL_LIBDIR}/cmake/polykern")

install(TARGETS polykern ${libraries} EXPORT polykern)
install(DIRECTORY include/ TYPE INCLUDE)
install(FILES LICENSE-APACHE LICENSE-MIT TYPE DOC)
install(EXPORT polykern NAMESPACE polykern:: FILE polykern-targets.cmake DESTINATION "${package_dir}")
file(CONFIGURE OUTPUT "${PROJECT_BINARY_DIR}/package/polykern-config.cmake"
  CONTENT "include(\"\${CMAKE_CURRENT_LIST_DIR}/polykern-targets.cmake\")\n" @ONLY)
write_basic_package_version_file(package/polykern-config-version.cmake COMPATIBILITY AnyNewerVersion)
install(DIRECTORY "${PROJECT_BINARY_DIR}/package/" DESTINATION "${package_dir}")

file(RELATIVE_PATH include_from_lib "${CMAKE_INSTALL_FULL_LIBDIR}" "${CMAKE_INSTALL_FULL_INCLUDEDIR}")
list(TRANSFORM system_libraries PREPEND -l OUTPUT_VARIABLE system_flags)
list(JOIN system_flags " " system_flags)
if(POLYKERN_SHARED)
  set(system_flags "\nLibs.private: ${system_flags}")
endif()
configure_file(cmake/polykern.pc.in polykern.pc @ONLY)
install(FILES "${PROJECT_BINARY_DIR}/polykern.pc" DESTINATION "${CMAKE_INSTALL_LIBDIR}/pkgconfig")
