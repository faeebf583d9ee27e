# A script that writes OUTPUT, a C file that defines build_id: a hash of TOOLCHAIN and of every
# source of the tools below ROOT.
file(GLOB_RECURSE sources RELATIVE ${ROOT} ${ROOT}/lib/* ${ROOT}/runtime/*)
set(facts "${TOOLCHAIN}")
foreach(source ${sources})
    file(SHA256 ${ROOT}/${source} hash)
    string(APPEND facts " ${source} ${hash}")
endforeach()
string(SHA256 id "${facts}")
file(WRITE ${OUTPUT} "#include \"batch/build_id.h\"\n\nconst char build_id[] = \"${id}\";\n")
