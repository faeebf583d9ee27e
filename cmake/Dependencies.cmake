# The system libraries that the tools need. scripts/install-packages installs them.
enable_language(CXX) # meshoptimizer and astcenc need the C++ library at link time

find_package(PkgConfig REQUIRED)
find_package(Threads REQUIRED)
find_package(ZLIB REQUIRED)
find_package(meshoptimizer CONFIG REQUIRED)
pkg_check_modules(CJSON REQUIRED IMPORTED_TARGET libcjson)
pkg_check_modules(STB REQUIRED IMPORTED_TARGET stb)
pkg_check_modules(WEBP REQUIRED IMPORTED_TARGET libwebp)
set(CMAKE_INSTALL_RPATH_USE_LINK_PATH ON)

# stb's two resizers share names, so a library holds only one, whichever headers lie beside it.
# They round differently. The first is preferred, since it gives release 1's bytes.
include(CheckSymbolExists)
include(CMakePushCheckState)
cmake_push_check_state(RESET)
set(CMAKE_REQUIRED_LIBRARIES PkgConfig::STB m)
check_symbol_exists(stbir_resize_region stb_image_resize.h MBJ_HAS_STB_RESIZE_1)
cmake_pop_check_state()

option(MBJ_USE_ASTCENC "Encode and decode ASTC textures, if astcenc is installed" ON)
if(MBJ_USE_ASTCENC)
    find_package(astcenc CONFIG QUIET)
    if(NOT astcenc_FOUND)
        mbj_leave_out("ASTC" "astcenc")
    endif()
endif()

option(MBJ_USE_OPUS "Encode and decode Opus sounds, if libopusenc and libopusfile are installed" ON)
if(MBJ_USE_OPUS)
    pkg_check_modules(OPUS IMPORTED_TARGET libopusenc opusfile opus)
    if(NOT OPUS_FOUND)
        mbj_leave_out("Opus" "libopusenc and libopusfile")
    endif()
endif()

# Those whose results reach an MBJ file.
set(MBJ_LIBRARY_VERSIONS "${meshoptimizer_VERSION} ${STB_VERSION} ${WEBP_VERSION} ${astcenc_VERSION}")
string(APPEND MBJ_LIBRARY_VERSIONS " ${OPUS_opus_VERSION} ${OPUS_libopusenc_VERSION}")
