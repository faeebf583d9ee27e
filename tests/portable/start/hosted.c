/* The program's start where there is a C library. */
#include "../hash.h"

#include <inttypes.h>
#include <stdio.h>

int main(void) {
    printf("%" PRIu32 "\n", hash_samples());
    return 0;
}
