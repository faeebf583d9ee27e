/* Run by the build, so that the man pages come from the same tables as --help. */
#include "cli/program.h"

#include <stdio.h>

int main(int argc, char **argv) {
    if (argc != 2) {
        fprintf(stderr, "usage: make-man-pages DIR\n");
        return 2;
    }
    return program_write_man_pages(argv[1]);
}
