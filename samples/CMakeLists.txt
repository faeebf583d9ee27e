# The project's own models. The target `samples` generates them into build/samples.
add_subdirectory(level)
add_subdirectory(squire)

add_executable(make-samples make_samples.c walls.c)
target_link_libraries(make-samples PRIVATE mbj_image mbj_sample_level mbj_squire)
mbj_warnings(make-samples)

set(folder ${PROJECT_BINARY_DIR}/samples)
add_custom_command(OUTPUT ${folder}/squire.md2
    COMMAND make-samples ${folder}
    DEPENDS make-samples
    COMMENT "Generating the samples")
add_custom_target(samples ALL DEPENDS ${folder}/squire.md2)

# A program that links this is built after the samples, and finds them in SAMPLES_DIR.
add_library(sample_files INTERFACE)
add_dependencies(sample_files samples)
target_compile_definitions(sample_files INTERFACE SAMPLES_DIR="${folder}")
