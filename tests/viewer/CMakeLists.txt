if(NOT TARGET mbj-viewer)
    return()
endif()

mbj_suite(viewer mbj_formats sample_files)
add_dependencies(test_viewer mbj-viewer mbjtool md2conv ms3dconv trextract)
target_compile_definitions(test_viewer PRIVATE PROGRAMS_DIR="$<TARGET_FILE_DIR:mbj-viewer>")
