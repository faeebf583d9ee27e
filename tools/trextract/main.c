#include "cli/program.h"

int main(int argc, char **argv) {
    return program_main("trextract", argc, argv);
}
