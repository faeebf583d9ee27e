# cmake -D JSON=FILE -D LIST=FILE -P fields.cmake: each line of the list is a type, and the path of
# a field that the JSON file must have with that type.
file(READ ${JSON} json)
file(STRINGS ${LIST} lines)
foreach(line ${lines})
    string(REPLACE " " ";" path ${line})
    list(POP_FRONT path wanted)
    string(JSON found TYPE "${json}" ${path})
    if(NOT found STREQUAL wanted)
        message(FATAL_ERROR "${JSON} has ${found} in place of ${line}")
    endif()
endforeach()
