# A game compiles the adapter with its own OpenGL header and links its own OpenGL, so the target is
# only the sources.
file(GLOB sources CONFIGURE_DEPENDS *.c)
add_library(mbj_gl INTERFACE)
add_library(mbj::gl ALIAS mbj_gl)
target_sources(mbj_gl INTERFACE ${sources})
target_include_directories(mbj_gl INTERFACE ${CMAKE_CURRENT_SOURCE_DIR})
target_link_libraries(mbj_gl INTERFACE mbj::runtime $<$<BOOL:${UNIX}>:m>)
