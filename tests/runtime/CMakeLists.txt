mbj_suite(runtime test_packed ZLIB::ZLIB)

# The public headers include one another, and each must compile when it comes first.
foreach(header mbj mbj_audio mbj_gameplay mbj_level mbj_scene mbj_texture)
    file(CONFIGURE OUTPUT only_${header}.c CONTENT "#include \"${header}.h\"\n")
    target_sources(test_runtime PRIVATE ${CMAKE_CURRENT_BINARY_DIR}/only_${header}.c)
endforeach()

# The manual's example is compiled as it stands there, and run by manual.c.
mbj_doc_example(docs/runtime.md runtime_example.inc)
target_compile_definitions(test_runtime PRIVATE DOCS_DIR="${PROJECT_SOURCE_DIR}/docs")
target_include_directories(test_runtime PRIVATE ${CMAKE_CURRENT_BINARY_DIR})
