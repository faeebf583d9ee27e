# Made-up models, packed and loaded: for the suites of the packer and the runtime.
add_library(test_packed STATIC models.c packed.c)
target_link_libraries(test_packed PUBLIC test_support mbj_pack)
mbj_warnings(test_packed RELAXED)
