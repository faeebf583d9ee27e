/* Models in made-up trees of folders, in which images are told apart by their width. */
#ifndef TESTS_LOCATE_TREES_H
#define TESTS_LOCATE_TREES_H

#include "sources/sources.h"

/* Each writes a model, reads it, and returns its texture's width or 0. Only that reading's warnings
 * and inputs are left in the job. `skins` are between '|', and `texture` may be NULL. */
uint32_t md2_wears(const char *path, const char *skins);
uint32_t obj_wears(const char *path, const char *texture);

const char *write_md2(const char *path, const char *skins);

/* As a batch's input folder, and as --texture-dir. Each replaces the last. */
void allow_tree(const char *folder);
void allow_texture_dir(const char *folder);

/* '@' stands for the test's folder and its slash. */
void assert_warns(const char *text);

#endif
