add_executable(write-glb-cases write_cases.c ../figures.c)
target_link_libraries(write-glb-cases PRIVATE mbj_formats PkgConfig::CJSON sample_files)
mbj_warnings(write-glb-cases RELAXED)

find_program(NODE_PROGRAM node)
if(NOT NODE_PROGRAM OR NOT EXISTS ${CMAKE_CURRENT_SOURCE_DIR}/node_modules/three)
    mbj_leave_out("the glTF test" "node, and npm ci in tests/export/gltf")
    return()
endif()

set(samples squire.md2 squire.ms3d squire.txt squire.obj)
list(TRANSFORM samples PREPEND ${PROJECT_BINARY_DIR}/samples/)
add_test(NAME gltf COMMAND ${NODE_PROGRAM} ${CMAKE_CURRENT_SOURCE_DIR}/check.js
         $<TARGET_FILE:write-glb-cases> ${samples})
set_tests_properties(gltf PROPERTIES TIMEOUT 600)
