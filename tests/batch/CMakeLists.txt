mbj_suite(batch test_commands test_sources)

add_test(NAME batch_build_id COMMAND ${CMAKE_COMMAND} -DWORK=${CMAKE_CURRENT_BINARY_DIR}/trees
    -DSCRIPT=${PROJECT_SOURCE_DIR}/cmake/BuildId.cmake -P ${CMAKE_CURRENT_SOURCE_DIR}/build_id.cmake)
