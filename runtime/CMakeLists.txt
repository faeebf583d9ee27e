# This folder stands alone: a game may copy it, and add it with add_subdirectory().
file(GLOB sources CONFIGURE_DEPENDS *.c)
add_library(mbj_runtime STATIC ${sources})
add_library(mbj::runtime ALIAS mbj_runtime)
target_include_directories(mbj_runtime PUBLIC $<BUILD_INTERFACE:${CMAKE_CURRENT_SOURCE_DIR}>)

# Android games are shared libraries. Bare metal has none, and no use for the larger code.
get_property(has_shared_libraries GLOBAL PROPERTY TARGET_SUPPORTS_SHARED_LIBS)
set_target_properties(mbj_runtime PROPERTIES C_STANDARD 99 C_EXTENSIONS OFF OUTPUT_NAME mbj
    POSITION_INDEPENDENT_CODE "${has_shared_libraries}")

if(COMMAND mbj_warnings)
    mbj_warnings(mbj_runtime)
endif()
