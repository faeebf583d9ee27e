# The command-line programs, and their man pages in build/man/man1.
set(programs md2conv ms3dconv trextract mbjtool)

foreach(program ${programs} make-man-pages train-texture-priors)
    add_executable(${program} ${program}/main.c)
    target_link_libraries(${program} PRIVATE mbj_cli)
    mbj_warnings(${program})
endforeach()

if(NOT CMAKE_CROSSCOMPILING OR CMAKE_CROSSCOMPILING_EMULATOR)
    set(man_folder ${PROJECT_BINARY_DIR}/man/man1)
    list(TRANSFORM programs REPLACE ".+" "${man_folder}/\\0.1" OUTPUT_VARIABLE man_pages)
    add_custom_command(OUTPUT ${man_pages}
        COMMAND make-man-pages ${man_folder}
        DEPENDS make-man-pages
        COMMENT "Generating the man pages")
    add_custom_target(man_pages ALL DEPENDS ${man_pages})
endif()
