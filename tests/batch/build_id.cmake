# The build's identity follows every source and the toolchain, and not the folder that holds them.
function(identify folder source toolchain result)
    file(WRITE ${WORK}/${folder}/lib/pack/encoder.c "${source}")
    execute_process(COMMAND ${CMAKE_COMMAND} -DROOT=${WORK}/${folder} -DTOOLCHAIN=${toolchain}
                    -DOUTPUT=${WORK}/id.c -P ${SCRIPT} COMMAND_ERROR_IS_FATAL ANY)
    file(SHA256 ${WORK}/id.c hash)
    set(${result} ${hash} PARENT_SCOPE)
endfunction()

identify(here "int step = 1;" gcc first)
identify(there "int step = 1;" gcc moved)
identify(here "int step = 1;" clang recompiled)
identify(here "int step = 2;" gcc edited)
if(NOT first STREQUAL moved OR first STREQUAL recompiled OR first STREQUAL edited)
    message(FATAL_ERROR "first ${first}, moved ${moved}, recompiled ${recompiled}, edited ${edited}")
endif()
