# Builds adapters/web into build/web, which is the npm package, and gives the exporter of pages the
# library mbj_web_player. Where no clang can link WebAssembly, that library holds an empty player.
set(web_source ${PROJECT_SOURCE_DIR}/adapters/web)
set(web_package ${PROJECT_BINARY_DIR}/web)
set(web_wasm ${web_package}/mbj.wasm)
set(web_player ${PROJECT_BINARY_DIR}/web_player.c)
set(web_link_flags --target=wasm32 -nostdlib -Wl,--no-entry)

find_program(MBJ_WASM_CLANG clang DOC "The clang that builds the WebAssembly module")
set(web_probe 1)
if(MBJ_WASM_CLANG)
    execute_process(COMMAND ${MBJ_WASM_CLANG} ${web_link_flags} -x c /dev/null
                            -o ${PROJECT_BINARY_DIR}/CMakeFiles/probe.wasm
                    RESULT_VARIABLE web_probe OUTPUT_QUIET ERROR_QUIET)
endif()

# mbj_web_module(OUTPUT FILE...): links the C files. It exports those of the C API's functions that
# the scripts among the files call, as c.NAME.
function(mbj_web_module output)
    set(sources)
    set(exports)
    foreach(file ${ARGN})
        if(file MATCHES "\\.c$")
            list(APPEND sources ${file})
        elseif(file MATCHES "\\.js$")
            file(READ ${file} text)
            string(REGEX MATCHALL "c\\.mbj_[a-z_]+" calls "${text}")
            list(TRANSFORM calls REPLACE "^c\\." "-Wl,--export=")
            list(APPEND exports ${calls})
        endif()
    endforeach()
    list(REMOVE_DUPLICATES exports)
    list(FILTER ARGN EXCLUDE REGEX "\\.js$")
    add_custom_command(OUTPUT ${output}
        COMMAND ${MBJ_WASM_CLANG} ${web_link_flags} -std=c11 -Os -flto -ffreestanding -mbulk-memory
                -mnontrapping-fptoint -fvisibility=hidden -Wall
                $<$<BOOL:${MBJ_WARNINGS_AS_ERRORS}>:-Werror>
                -DMBJ_GL_NO_STDLIB "-DMBJ_GL_HEADER=\"webgl.h\"" ${web_includes} ${sources}
                -Wl,--export-dynamic,--strip-all,--stack-first,--max-memory=2147483648
                ${exports} -o ${output}
        DEPENDS ${ARGN}
        COMMENT "Building a WebAssembly module"
        COMMAND_EXPAND_LISTS VERBATIM)
endfunction()

set(web_parts)
if(web_probe EQUAL 0)
    set(MBJ_HAS_WEB ON)
    set(web_folders ${PROJECT_SOURCE_DIR}/runtime ${PROJECT_SOURCE_DIR}/adapters/gl
                    ${web_source}/wasm)
    list(TRANSFORM web_folders PREPEND -I OUTPUT_VARIABLE web_includes)
    list(TRANSFORM web_folders APPEND /*.[ch] OUTPUT_VARIABLE web_patterns)
    file(GLOB web_c_files CONFIGURE_DEPENDS ${web_patterns})

    file(GLOB_RECURSE web_scripts CONFIGURE_DEPENDS ${web_source}/src/*.js)
    set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS ${web_scripts})
    file(MAKE_DIRECTORY ${web_package})
    mbj_web_module(${web_wasm} ${web_c_files} ${web_scripts})
    add_custom_target(mbj_web_package ALL DEPENDS ${web_wasm})

    foreach(file ${web_scripts} ${web_source}/src/index.d.ts ${web_source}/package.json)
        file(RELATIVE_PATH name ${web_source} ${file})
        configure_file(${file} ${web_package}/${name} COPYONLY)
    endforeach()
    configure_file(${PROJECT_SOURCE_DIR}/LICENSE ${web_package}/LICENSE COPYONLY)

    # A page plays no game, so its module and its script do without the world.
    set(web_page_wasm ${PROJECT_BINARY_DIR}/web_page.wasm)
    list(FILTER web_c_files EXCLUDE REGEX "/wasm/world\\.c$")
    list(FILTER web_scripts EXCLUDE REGEX "/src/(index|world/[a-z]+)\\.js$")
    mbj_web_module(${web_page_wasm} ${web_c_files} ${web_scripts})
    set(web_parts ${web_page_wasm} ${web_scripts} ${web_source}/page/main.js)
else()
    mbj_leave_out("the web player" "clang and lld")
endif()

add_custom_command(OUTPUT ${web_player}
    COMMAND ${CMAKE_COMMAND} "-DPARTS=${web_parts}" -DOUTPUT=${web_player}
            -P ${CMAKE_CURRENT_LIST_DIR}/EmbedWebPlayer.cmake
    DEPENDS ${web_parts} ${CMAKE_CURRENT_LIST_DIR}/EmbedWebPlayer.cmake
    COMMENT "Embedding the web player"
    VERBATIM)
add_library(mbj_web_player STATIC ${web_player})
target_include_directories(mbj_web_player PUBLIC ${web_source}/page)
