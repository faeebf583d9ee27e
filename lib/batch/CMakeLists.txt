mbj_layer(batch USES report LIBRARIES Threads::Threads)

# A changed encoder, compiler or library must make an incremental build convert again.
file(GLOB_RECURSE hashed CONFIGURE_DEPENDS ${PROJECT_SOURCE_DIR}/lib/* ${PROJECT_SOURCE_DIR}/runtime/*)
set(toolchain "${PROJECT_VERSION} ${CMAKE_C_COMPILER_ID} ${CMAKE_C_COMPILER_VERSION} ${MBJ_LIBRARY_VERSIONS}")
set(script ${PROJECT_SOURCE_DIR}/cmake/BuildId.cmake)
add_custom_command(OUTPUT build_id.c
    COMMAND ${CMAKE_COMMAND} -DROOT=${PROJECT_SOURCE_DIR} "-DTOOLCHAIN=${toolchain}"
            -DOUTPUT=build_id.c -P ${script}
    DEPENDS ${hashed} ${script}
    VERBATIM)
target_sources(mbj_batch PRIVATE ${CMAKE_CURRENT_BINARY_DIR}/build_id.c)
