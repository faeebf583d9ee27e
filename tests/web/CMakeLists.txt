mbj_suite(page mbj_formats mbj_web_player)

# An instrumented build makes the same WebAssembly, so the browser has nothing more to find in it.
if(NOT MBJ_HAS_WEB OR CMAKE_C_FLAGS MATCHES "-fsanitize|-fprofile")
    return()
endif()

# package.json holds Playwright at 1.61, the last that runs on Debian 12's Node.js 18.
find_program(NODE_PROGRAM node)
find_program(CHROMIUM_PROGRAM NAMES chromium chromium-browser google-chrome)
if(NOT NODE_PROGRAM OR NOT CHROMIUM_PROGRAM OR
   NOT EXISTS ${CMAKE_CURRENT_SOURCE_DIR}/node_modules/playwright-core)
    mbj_leave_out("the browser test" "chromium, node, and npm ci in tests/web")
    return()
endif()

foreach(name player package game)
    add_test(NAME web_${name} COMMAND ${NODE_PROGRAM} ${CMAKE_CURRENT_SOURCE_DIR}/${name}.js)
    set_tests_properties(web_${name} PROPERTIES TIMEOUT 600
        ENVIRONMENT "MBJ_BUILD=${PROJECT_BINARY_DIR};CHROMIUM=${CHROMIUM_PROGRAM}")
endforeach()
