# mbj_warnings(TARGET [RELAXED]): the project's warnings. RELAXED is for tests, whose framework
# macros convert freely.
function(mbj_warnings target)
    if(NOT CMAKE_C_COMPILER_ID MATCHES "GNU|Clang")
        return()
    endif()
    target_compile_options(${target} PRIVATE -Wall -Wextra -Wshadow -Wvla)
    if(NOT "RELAXED" IN_LIST ARGN)
        target_compile_options(${target} PRIVATE -Wpedantic -Wconversion -Wsign-conversion
            $<$<COMPILE_LANGUAGE:C>:-Wstrict-prototypes -Wmissing-prototypes>)
    endif()
    if(MBJ_WARNINGS_AS_ERRORS)
        target_compile_options(${target} PRIVATE -Werror)
    endif()
endfunction()
