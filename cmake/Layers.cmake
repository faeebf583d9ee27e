# mbj_layer(NAME [USES layer...] [LIBRARIES target...]): the library mbj_NAME, from every source
# below the current folder. Its headers are reached as "NAME/header.h" through a link of their own,
# so that a layer cannot include one that it has not named in USES.
function(mbj_layer name)
    cmake_parse_arguments(LAYER "" "" "USES;LIBRARIES" ${ARGN})
    file(GLOB_RECURSE sources CONFIGURE_DEPENDS *.c)
    add_library(mbj_${name} STATIC ${sources})

    set(include_root ${PROJECT_BINARY_DIR}/layers/${name})
    file(MAKE_DIRECTORY ${include_root})
    file(CREATE_LINK ${CMAKE_CURRENT_SOURCE_DIR} ${include_root}/${name} SYMBOLIC)
    target_include_directories(mbj_${name} PUBLIC ${include_root})

    list(TRANSFORM LAYER_USES PREPEND mbj_)
    target_link_libraries(mbj_${name} PUBLIC ${LAYER_USES} PRIVATE ${LAYER_LIBRARIES})
    target_compile_definitions(mbj_${name} PUBLIC _XOPEN_SOURCE=700)
    # Fused multiply-adds would make the output bytes depend on the CPU.
    target_compile_options(mbj_${name} PUBLIC -ffp-contract=off -fno-math-errno)
    mbj_warnings(mbj_${name})
endfunction()
