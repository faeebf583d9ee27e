#include "cli/program.h"

int main(int argc, char **argv) {
    return program_main("ms3dconv", argc, argv);
}
