/* Prints what comes of loading the first model of a small file. */
#include "mbj.h"

#include <stdio.h>

int main(int argument_count, char **arguments) {
    static uint64_t data[1 << 17], memory[1 << 17];
    FILE *stream = argument_count == 2 ? fopen(arguments[1], "rb") : NULL;
    if (!stream) {
        return 1;
    }
    size_t size = fread(data, 1, sizeof data, stream);
    fclose(stream);

    mbj_file file;
    const mbj_model *model;
    mbj_result result = mbj_open(&file, data, size);
    if (result == MBJ_OK) {
        result = mbj_load_model(&file, 0, memory, sizeof memory, &model);
    }
    puts(mbj_result_text(result));
    return 0;
}
