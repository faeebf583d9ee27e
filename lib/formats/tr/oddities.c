/* Counts what a level gets wrong, for one warning of each kind. */
#include "formats/tr/reader.h"

static const char *const descriptions[ODD_KINDS] = {
    [ODD_FACE_VERTEX] = "faces that name a missing vertex are left out",
    [ODD_FACE_TEXTURE] = "faces that name a missing texture are drawn plain",
    [ODD_ANIMATED_TEXTURE] = "animated textures that are broken or too long stay still",
    [ODD_SPRITE_PAGE] = "sprites that lie on no page have no picture",
    [ODD_SEQUENCE] = "sprite sequences that name missing sprites are empty",
    [ODD_EMPTY_ROOM] = "rooms without faces draw nothing",
    [ODD_ROOM_LINK] = "links to missing rooms lead nowhere",
    [ODD_ALTERNATE] = "alternate rooms that are missing or already paired are ignored",
    [ODD_FLIP_GROUP] = "flip groups above 31 become group 0",
    [ODD_FLOOR_DATA] = "floor data is read only as far as it makes sense",
    [ODD_PLACED_SPRITE] = "room sprites that name a missing sprite or vertex draw nothing",
    [ODD_PLACED_STATIC] = "placed statics that name a missing static draw nothing",
    [ODD_MESH] = "meshes that are missing or cut short are left out",
    [ODD_REPEATED_ID] = "objects and statics whose id comes again give way to the later one",
    [ODD_EMPTY_OBJECT] = "objects without meshes draw nothing",
    [ODD_TREE] = "joints whose place in the tree is broken hang from the root",
    [ODD_NO_KEYS] = "animations without keyframes hold the rest pose",
    [ODD_FEW_KEYS] = "animations that are short of keyframes hold their last",
    [ODD_LONG_ANIMATION] = "animations of more than 32767 ticks are cut short",
    [ODD_ANIMATION_LINK] = "links to missing animations lead nowhere",
    [ODD_CHANGE_RANGE] = "lists of state changes or dispatches that overrun are cut short",
    [ODD_COMMAND] = "lists of animation commands are read only as far as they make sense",
    [ODD_ENTITY_ROOM] = "entities that name a missing room are in none",
    [ODD_SOUND] = "sounds that name missing details or samples are silent",
    [ODD_SAMPLE] = "samples that are missing or damaged are left out",
};

void tr_note(TrReader *reader, TrOddity oddity) {
    if (reader->oddities[oddity].count++ == 0) {
        reader->oddities[oddity].first = reader->place;
    }
}

void tr_warn_of_oddities(const TrReader *reader) {
    for (int oddity = 0; oddity < ODD_KINDS; oddity++) {
        uint32_t count = reader->oddities[oddity].count;
        TrPlace first = reader->oddities[oddity].first;
        if (count == 1) {
            job_warn(reader->job, reader->path, "%s (1: %s %u)", descriptions[oddity], first.kind,
                     first.number);
        } else if (count > 1) {
            job_warn(reader->job, reader->path, "%s (%u, from %s %u on)", descriptions[oddity],
                     count, first.kind, first.number);
        }
    }
}
