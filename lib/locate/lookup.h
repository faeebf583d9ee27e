/* One name being looked for, and the steps that the rules are made of. Private to this layer. */
#ifndef LOCATE_LOOKUP_H
#define LOCATE_LOOKUP_H

#include "locate/places.h"
#include "locate/stored_path.h"

typedef struct {
    FileSearch *search;
    const ImageQuery *query; /* NULL if any file will do that has the name */
    StoredPath path;

    const char *found;
    FoundImage image;
    bool is_guess, is_toss_up;
    const char **faults; /* of the images that could not be read */
    size_t fault_count;
    const char *withheld; /* the stem of an image that was not guessed, as it is another model's */
} Lookup;

/* These are true if the lookup has its file. */

/* Follows the last `folder_count` of the path's folders from each place. Another extension is tried
 * only if no place has the path's own. */
bool lookup_from(Lookup *lookup, Places places, const StoredPath *path, size_t folder_count);

bool lookup_in_subfolders(Lookup *lookup, const StoredPath *path, bool with_ancestors);

/* Offers a file that no model named, unless it is a picture that mbjtool rendered. */
bool lookup_offer_unnamed(Lookup *lookup, const char *folder, const char *name);

/* The rules that guess. */
bool guess_namesake(Lookup *lookup);
bool guess_own_name(Lookup *lookup);
bool guess_skin(Lookup *lookup);
bool guess_parents_skin(Lookup *lookup);
bool guess_spare_image(Lookup *lookup);
bool guess_grandparents_skin(Lookup *lookup);

/* Says what became of a query's names, given a lookup for each, and of the guess if there was one.
 */
void lookup_warn(const Lookup *named, size_t named_count, const Lookup *guess);

#endif
