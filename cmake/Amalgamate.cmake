# cmake -DFOLDER=runtime -DNAME=mbj -DOUTPUT=folder -P Amalgamate.cmake
#
# Writes a folder of C as OUTPUT/NAME.h and OUTPUT/NAME.c. Each of the folder's headers takes the
# place of its first #include. One that is included within an #if may not be in force later, so its
# next #include is replaced too, and its guard decides.
cmake_minimum_required(VERSION 3.21)

function(count_matches result pattern text)
    string(REGEX MATCHALL "${pattern}" matches "${text}")
    list(LENGTH matches count)
    set(${result} ${count} PARENT_SCOPE)
endfunction()

# `depth` is how many #if lines are open around the file. `parents` are the files that include it.
function(append_file name depth parents)
    get_property(done GLOBAL PROPERTY done)
    if(name IN_LIST done OR name IN_LIST parents)
        return()
    endif()
    if(depth EQUAL 0)
        set_property(GLOBAL APPEND PROPERTY done ${name})
    endif()
    if(name MATCHES "\\.h$")
        math(EXPR depth "${depth} - 1") # its guard is no condition
    endif()

    file(READ "${FOLDER}/${name}" rest)
    set(rest "\n/* ======== ${name} ======== */\n${rest}")
    while(rest MATCHES "\n#include \"([^\"]+)\"[^\n]*")
        set(line "${CMAKE_MATCH_0}")
        set(header "${CMAKE_MATCH_1}")
        string(FIND "${rest}" "${line}" start)
        string(LENGTH "${line}" length)
        math(EXPR end "${start} + ${length}")
        string(SUBSTRING "${rest}" 0 ${start} before)
        string(SUBSTRING "${rest}" ${end} -1 rest)

        count_matches(opened "\n#if" "${before}")
        count_matches(closed "\n#endif" "${before}")
        math(EXPR depth "${depth} + ${opened} - ${closed}")
        file(APPEND "${partial}" "${before}")
        if(EXISTS "${FOLDER}/${header}")
            append_file(${header} ${depth} "${parents};${name}")
        else()
            file(APPEND "${partial}" "${line}")
        endif()
    endwhile()
    file(APPEND "${partial}" "${rest}")
endfunction()

function(write_joined name preamble)
    file(READ "${CMAKE_CURRENT_LIST_DIR}/../LICENSE" licence)
    set(partial "${OUTPUT}/${name}.tmp")
    file(WRITE "${partial}"
         "/* Joined from MBJ's sources by its build.\n\n${licence}*/\n${preamble}")
    foreach(file ${ARGN})
        append_file(${file} 0 "")
    endforeach()
    file(RENAME "${partial}" "${OUTPUT}/${name}")
endfunction()

cmake_path(ABSOLUTE_PATH FOLDER)
file(GLOB sources RELATIVE "${FOLDER}" "${FOLDER}/*.c")
write_joined(${NAME}.h "" ${NAME}.h)
write_joined(${NAME}.c "#include \"${NAME}.h\"\n" ${sources})
