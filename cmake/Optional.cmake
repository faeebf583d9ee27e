# Parts of the project that need more than the tools do. With MBJ_REQUIRE_ALL none may go missing.

# mbj_leave_out(WHAT NEEDS): says that WHAT is not built or run, for want of NEEDS.
function(mbj_leave_out what needs)
    if(MBJ_REQUIRE_ALL)
        message(SEND_ERROR "MBJ_REQUIRE_ALL is set, and ${what} needs ${needs}")
    else()
        message(STATUS "Leaving out ${what}, which needs ${needs}")
    endif()
endfunction()

# mbj_may_skip(TEST): the test exits with status 77 where the system lacks something that it needs.
function(mbj_may_skip test)
    if(NOT MBJ_REQUIRE_ALL)
        set_tests_properties(${test} PROPERTIES SKIP_RETURN_CODE 77)
    endif()
endfunction()
