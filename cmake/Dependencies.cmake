# The system libraries that the tools need. scripts/install-packages installs them.
enable_language(CXX) # meshoptimizer and astcenc need the C++ library at link time

find_package(PkgConfig REQUIRED)
find_package(Threads REQUIRED)
find_package(ZLIB REQUIRED)
find_package(meshoptimizer CONFIG REQUIRED)
pkg_check_modules(CJSON REQUIRED IMPORTED_TARGET libcjson)
pkg_check_modules(STB REQUIRED IMPORTED_TARGET stb)
set(CMAKE_INSTALL_RPATH_USE_LINK_PATH ON)

option(MBJ_USE_ASTCENC "Encode and decode ASTC textures, if astcenc is installed" ON)
if(MBJ_USE_ASTCENC)
    find_package(astcenc CONFIG QUIET)
    if(NOT astcenc_FOUND)
        mbj_leave_out("ASTC" "astcenc")
    endif()
endif()
