# The same tests run with OpenGL ES and with desktop OpenGL, on Mesa's software driver.
pkg_check_modules(GL_ES QUIET IMPORTED_TARGET egl glesv2)
pkg_check_modules(GL_DESKTOP QUIET IMPORTED_TARGET egl opengl)
if(NOT GL_ES_FOUND OR NOT GL_DESKTOP_FOUND)
    mbj_leave_out("the drawing adapter's tests" "EGL, OpenGL and OpenGL ES")
    return()
endif()

mbj_doc_example(README.md readme_example.inc)
mbj_doc_example(docs/drawing.md drawing_example.inc)
foreach(api es desktop)
    string(TOUPPER ${api} upper)
    mbj_suite(gl_${api} test_commands mbj_sample_level mbj::gl PkgConfig::GL_${upper})
    target_compile_definitions(test_gl_${api} PRIVATE TEST_GL_${upper} MBJ_GL_HEADER="gl/api.h")
    target_include_directories(test_gl_${api} PRIVATE ${CMAKE_CURRENT_BINARY_DIR})
endforeach()

add_executable(release_2_gl ../release/2/game/gl.c)
target_link_libraries(release_2_gl PRIVATE mbj::gl PkgConfig::GL_ES)
mbj_warnings(release_2_gl RELAXED)
add_test(NAME release_2_gl COMMAND release_2_gl)
set(environment EGL_PLATFORM=surfaceless LIBGL_ALWAYS_SOFTWARE=1 MESA_SHADER_CACHE_DISABLE=true
                LSAN_OPTIONS=detect_leaks=0) # Mesa keeps memory to the end
set_tests_properties(release_2_gl PROPERTIES ENVIRONMENT "${environment}")
