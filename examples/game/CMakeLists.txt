# A game's own build. Copy this folder anywhere, with the samples in art/: see README.md.
cmake_minimum_required(VERSION 3.21)
project(game LANGUAGES C)

set(MBJ_GIT_URL "" CACHE STRING "Fetch MBJ from here, rather than use an installed one")
set(MBJ_GIT_TAG main CACHE STRING "What to fetch")

if(MBJ_GIT_URL)
    include(FetchContent)
    FetchContent_Declare(mbj GIT_REPOSITORY ${MBJ_GIT_URL} GIT_TAG ${MBJ_GIT_TAG})
    FetchContent_MakeAvailable(mbj)
else()
    find_package(mbj 2 CONFIG REQUIRED)
endif()

add_executable(game main.c)
target_link_libraries(game PRIVATE mbj::runtime)

mbj_add_assets(game FILES art/squire.md2 OPTIONS --compact --skin art/squire.pcx --skin art/red.png)
mbj_add_assets(game FILES art/sword.md2 art/level1.phd OPTIONS --mipmaps)
