# A script that writes OUTPUT, a C file that defines the arrays of web_player.h. PARTS is empty, or
# the WebAssembly module followed by the scripts.
#
# The scripts are joined into one module, so their top-level names must differ, an import must take
# one line, and only the last may use another's names as it loads. Comments and indents are dropped.
cmake_minimum_required(VERSION 3.21)

function(append_array name hex)
    string(LENGTH "${hex}" digits)
    math(EXPR size "${digits} / 2")
    string(REGEX REPLACE "(..)" "0x\\1," values "${hex}")
    string(APPEND code "\nconst unsigned char ${name}[] = {${values}0};\n"
                       "const size_t ${name}_size = ${size};\n")
    set(code "${code}" PARENT_SCOPE)
endfunction()

set(wasm_hex "")
set(script "")
if(PARTS)
    list(POP_FRONT PARTS wasm)
    file(READ ${wasm} wasm_hex HEX)
endif()
foreach(part ${PARTS})
    file(READ ${part} text)
    string(APPEND script "\n${text}")
endforeach()
string(REGEX REPLACE "/\\*\\*([^*]|\\*+[^*/])*\\*+/ ?" "" script "${script}")
string(REGEX REPLACE "([\n ])// [^\n]*" "\\1" script "${script}")
string(REGEX REPLACE "\nimport [^\n]*" "" script "${script}")
string(REGEX REPLACE "\n[ \n]*(export )?" "\n" script "${script}")
string(HEX "${script}" script_hex)

set(code "#include \"web_player.h\"\n")
append_array(web_player_wasm "${wasm_hex}")
append_array(web_player_script "${script_hex}")
file(WRITE ${OUTPUT} "${code}")
