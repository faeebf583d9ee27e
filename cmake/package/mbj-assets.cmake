# mbj_add_assets(TARGET FILES file... [OPTIONS option...] [DESTINATION folder] [OUTPUT stem]
#                [EMBED] [NAMES])
#
# Converts each file to DESTINATION/<stem>.mbj before TARGET is built, and again whenever a file
# that it read changes. docs/building.md has the details.
include_guard(GLOBAL)
cmake_policy(VERSION 3.21...3.25)

# The converter has to run on the machine that builds, whatever the game is built for.
function(_mbj_find_tool result)
    if(TARGET mbjtool AND NOT MBJ_TOOL AND NOT CMAKE_CROSSCOMPILING)
        set(${result} mbjtool PARENT_SCOPE)
        return()
    endif()
    get_property(package_programs GLOBAL PROPERTY _MBJ_PROGRAM_FOLDER)
    find_program(MBJ_TOOL mbjtool PATHS ${package_programs} NO_DEFAULT_PATH NO_CMAKE_FIND_ROOT_PATH)
    find_program(MBJ_TOOL mbjtool NO_CMAKE_FIND_ROOT_PATH)
    if(NOT MBJ_TOOL)
        message(FATAL_ERROR "mbj_add_assets() needs an mbjtool that runs on this machine. "
                            "Install MBJ, or set MBJ_TOOL to the program's path. Where MBJ is "
                            "part of a native build, setting MBJ_BUILD_TOOLS to ON builds one.")
    endif()
    set(${result} ${MBJ_TOOL} PARENT_SCOPE)
endfunction()

# CMake reads a depfile's relative paths from the build folder, so the converter is given none.
function(_mbj_make_paths_absolute result)
    set(takes_path "--(clips|sfx|skin|texture-dir|weapon)")
    set(words)
    set(previous)
    foreach(word IN LISTS ARGN)
        set(option)
        if(word MATCHES "^(${takes_path})=(.*)")
            set(option ${CMAKE_MATCH_1})
            set(previous ${option})
            set(word "${CMAKE_MATCH_3}")
        endif()
        if(previous MATCHES "^${takes_path}$" AND NOT word MATCHES "^\\$<")
            cmake_path(ABSOLUTE_PATH word NORMALIZE)
        endif()
        list(APPEND words ${option} "${word}")
        set(previous "${word}")
    endforeach()
    set(${result} "${words}" PARENT_SCOPE)
endfunction()

function(_mbj_claim_output input output)
    get_property(taken GLOBAL PROPERTY "_MBJ_INPUT_OF_${output}")
    if(taken)
        message(FATAL_ERROR "mbj_add_assets(): ${taken} and ${input} would both become ${output}. "
                            "Give one of them an OUTPUT of its own, or another DESTINATION.")
    endif()
    set_property(GLOBAL PROPERTY "_MBJ_INPUT_OF_${output}" ${input})
endfunction()

# `header` is for the names, or is empty.
function(_mbj_add_conversion tool input output header)
    _mbj_claim_output(${input} ${output})
    set(names_option)
    if(header)
        _mbj_claim_output(${input} ${header})
        set(names_option --names ${header})
    endif()

    # The depfile stays out of the destination, which a game may ship as it is.
    string(MD5 key ${output})
    set(depfile ${CMAKE_CURRENT_BINARY_DIR}/CMakeFiles/mbj-${key}.d)
    cmake_path(GET input FILENAME name)
    cmake_path(GET output PARENT_PATH folder)
    cmake_path(GET header PARENT_PATH header_folder)
    add_custom_command(OUTPUT ${output} ${header}
        COMMAND ${CMAKE_COMMAND} -E make_directory ${folder} ${header_folder}
        COMMAND ${tool} convert ${input} -o ${output} ${names_option} --depfile ${depfile} --quiet
                ${ARGN}
        DEPENDS ${tool} ${input}
        DEPFILE ${depfile}
        COMMENT "Converting ${name}"
        VERBATIM)
endfunction()

function(mbj_add_assets target)
    cmake_parse_arguments(PARSE_ARGV 1 ASSETS "EMBED;NAMES" "DESTINATION;OUTPUT" "FILES;OPTIONS")
    if(NOT TARGET ${target} OR NOT ASSETS_FILES OR DEFINED ASSETS_UNPARSED_ARGUMENTS)
        message(FATAL_ERROR "usage: mbj_add_assets(<existing target> FILES <file>... "
                            "[OPTIONS <option>...] [DESTINATION <folder>] [OUTPUT <stem>] "
                            "[EMBED] [NAMES])")
    endif()
    list(LENGTH ASSETS_FILES file_count)
    if(DEFINED ASSETS_OUTPUT AND file_count GREATER 1)
        message(FATAL_ERROR "mbj_add_assets(): OUTPUT names one file, but there are ${file_count}.")
    endif()
    _mbj_find_tool(tool)
    _mbj_make_paths_absolute(options ${ASSETS_OPTIONS})

    if(NOT DEFINED ASSETS_DESTINATION)
        set(ASSETS_DESTINATION assets)
    endif()
    get_filename_component(folder ${ASSETS_DESTINATION} ABSOLUTE
                           BASE_DIR ${CMAKE_CURRENT_BINARY_DIR})
    set(extension mbj)
    if(ASSETS_EMBED)
        set(extension h)
        target_include_directories(${target} PRIVATE ${folder})
    endif()

    # Like the depfiles, these stay out of the destination.
    set(names_folder ${CMAKE_CURRENT_BINARY_DIR}/mbj-names/${target})
    if(ASSETS_NAMES)
        target_include_directories(${target} PRIVATE ${names_folder})
    endif()

    set(outputs)
    foreach(input IN LISTS ASSETS_FILES)
        cmake_path(ABSOLUTE_PATH input NORMALIZE)
        cmake_path(GET input STEM LAST_ONLY stem)
        if(DEFINED ASSETS_OUTPUT)
            string(REGEX REPLACE "\\.(mbj|h)$" "" stem "${ASSETS_OUTPUT}")
        endif()
        set(header)
        if(ASSETS_NAMES)
            set(header ${names_folder}/${stem}_names.h)
        endif()
        list(APPEND outputs ${folder}/${stem}.${extension} ${header})
        _mbj_add_conversion(${tool} ${input} ${folder}/${stem}.${extension} "${header}" ${options})
    endforeach()

    set(number 1)
    while(TARGET ${target}_assets_${number})
        math(EXPR number "${number} + 1")
    endwhile()
    add_custom_target(${target}_assets_${number} DEPENDS ${outputs})
    add_dependencies(${target} ${target}_assets_${number})
endfunction()
