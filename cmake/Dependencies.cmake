# The system libraries that the tools need. scripts/install-packages installs them.
enable_language(CXX) # meshoptimizer, ETC1 and astcenc need the C++ library at link time

find_package(PkgConfig REQUIRED)
find_package(Threads REQUIRED)
find_package(ZLIB REQUIRED)
find_package(meshoptimizer CONFIG REQUIRED)
pkg_check_modules(CJSON REQUIRED IMPORTED_TARGET libcjson)
pkg_check_modules(STB REQUIRED IMPORTED_TARGET stb)
