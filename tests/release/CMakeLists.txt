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

add_test(NAME release_2_commands COMMAND sh ${CMAKE_CURRENT_SOURCE_DIR}/2/commands.sh ${PROJECT_BINARY_DIR})
