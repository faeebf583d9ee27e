mbj_suite(runtime test_packed ZLIB::ZLIB)

# The README's example is compiled as it stands there, and run by readme.c.
set(readme ${PROJECT_SOURCE_DIR}/README.md)
set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS ${readme})
file(READ ${readme} text)
if(NOT text MATCHES "```c\n([^`]*)```")
    message(FATAL_ERROR "README.md has lost its C example")
endif()
set(example "${CMAKE_MATCH_1}")
file(CONFIGURE OUTPUT readme_example.inc CONTENT "// NOLINTBEGIN\n@example@// NOLINTEND\n" @ONLY)
target_include_directories(test_runtime PRIVATE ${CMAKE_CURRENT_BINARY_DIR})
