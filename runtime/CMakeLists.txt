file(GLOB sources CONFIGURE_DEPENDS *.c)
add_library(mbj_runtime STATIC ${sources})
add_library(mbj::runtime ALIAS mbj_runtime)
target_include_directories(mbj_runtime PUBLIC $<BUILD_INTERFACE:${CMAKE_CURRENT_SOURCE_DIR}>)
set_target_properties(mbj_runtime PROPERTIES
    C_STANDARD 99 C_EXTENSIONS OFF POSITION_INDEPENDENT_CODE ON OUTPUT_NAME mbj EXPORT_NAME runtime)
mbj_warnings(mbj_runtime)
