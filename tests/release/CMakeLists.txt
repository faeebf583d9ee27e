file(GLOB sources CONFIGURE_DEPENDS 1/game/*.c)
add_executable(release_1_game ${sources})
target_link_libraries(release_1_game PRIVATE mbj::runtime m)
mbj_warnings(release_1_game RELAXED)

set(folder ${CMAKE_CURRENT_SOURCE_DIR}/1/files)
file(GLOB files CONFIGURE_DEPENDS ${folder}/*.mbj)
foreach(file ${files})
    cmake_path(GET file STEM stem)
    add_test(NAME release_1_${stem}
        COMMAND release_1_game ${file} ${folder}/animations.mbj ${folder}/${stem}.txt)
endforeach()

add_test(NAME release_1_commands
    COMMAND sh ${CMAKE_CURRENT_SOURCE_DIR}/1/commands.sh ${PROJECT_BINARY_DIR} ${CMAKE_COMMAND})
set_tests_properties(release_1_commands PROPERTIES TIMEOUT 600)

# A tarball or a shallow clone has no history to build it from.
add_test(NAME release_1_runtime
    COMMAND sh ${CMAKE_CURRENT_SOURCE_DIR}/first_runtime.sh ${PROJECT_BINARY_DIR} ${CMAKE_C_COMPILER})
set_tests_properties(release_1_runtime PROPERTIES SKIP_RETURN_CODE 77)

# The second program has a main() of its own. tests/gl builds gl.c.
file(GLOB sources CONFIGURE_DEPENDS 1/game/*.c 2/game/*.c)
list(FILTER sources EXCLUDE REGEX "/(1/game/main|2/game/gl)[.]c$")
add_executable(release_2_game ${sources})
target_link_libraries(release_2_game PRIVATE mbj::runtime m)
mbj_warnings(release_2_game RELAXED)

set(folder ${CMAKE_CURRENT_SOURCE_DIR}/2/files)
file(GLOB lists CONFIGURE_DEPENDS ${folder}/*.txt)
foreach(list ${lists})
    cmake_path(GET list STEM stem)
    add_test(NAME release_2_${stem} COMMAND release_2_game ${folder}/${stem}.mbj ${list})
endforeach()

add_test(NAME release_2_commands
    COMMAND sh ${CMAKE_CURRENT_SOURCE_DIR}/2/commands.sh ${PROJECT_BINARY_DIR} ${CMAKE_COMMAND})
set_tests_properties(release_2_commands PROPERTIES TIMEOUT 600)
