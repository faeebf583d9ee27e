cmake_minimum_required(VERSION 3.21)
project(mbj VERSION 2.0.0 LANGUAGES C
        DESCRIPTION "Animated 3D assets, packed small and played in place")

option(MBJ_BUILD_TOOLS "Build the converters; without them only a C compiler is needed"
       ${PROJECT_IS_TOP_LEVEL})
option(MBJ_BUILD_TESTS "Build the tests, if Criterion is installed" ${PROJECT_IS_TOP_LEVEL})
option(MBJ_INSTALL "Add the rules for cmake --install and CPack" ${PROJECT_IS_TOP_LEVEL})
option(MBJ_WARNINGS_AS_ERRORS "Stop at the first compiler warning" OFF)
option(MBJ_REQUIRE_ALL "Fail, and leave nothing out, where an optional package is missing" OFF)

if(PROJECT_IS_TOP_LEVEL AND NOT CMAKE_BUILD_TYPE AND NOT CMAKE_CONFIGURATION_TYPES)
    set(CMAKE_BUILD_TYPE Release CACHE STRING "Build type" FORCE)
endif()
if(PROJECT_IS_TOP_LEVEL)
    set(CMAKE_EXPORT_COMPILE_COMMANDS ON)
endif()

include(cmake/Optional.cmake)
include(cmake/Warnings.cmake)
include(cmake/package/mbj-assets.cmake)

add_subdirectory(runtime)
add_subdirectory(adapters/gl)

if(MBJ_BUILD_TOOLS)
    set(CMAKE_C_STANDARD 11)
    set(CMAKE_C_EXTENSIONS OFF)
    set(CMAKE_RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/bin)
    include(cmake/Dependencies.cmake)
    include(cmake/Layers.cmake)
    include(cmake/Web.cmake)
    add_subdirectory(lib)
    add_subdirectory(tools)
endif()

if(MBJ_INSTALL)
    include(cmake/Install.cmake)
endif()

if(MBJ_BUILD_TOOLS AND PROJECT_IS_TOP_LEVEL)
    add_subdirectory(samples make-samples) # build/samples is for what it generates
    add_subdirectory(examples/viewer)
    add_subdirectory(bench)
    if(MBJ_BUILD_TESTS)
        enable_testing()
        add_subdirectory(tests)
    endif()
endif()
