/* Counts what a level gets wrong, for one warning of each kind. */
#include "formats/tr/reader.h"

static const char *const descriptions[DEFECT_KINDS] = {
    [DEFECT_FACE_VERTEX] = "faces that name a missing vertex are left out",
    [DEFECT_FACE_TEXTURE] = "faces that name a missing texture are drawn plain",
    [DEFECT_ANIMATED_TEXTURE] = "animated textures that are broken or too long stay still",
    [DEFECT_SPRITE_PAGE] = "sprites that lie on no page have no picture",
    [DEFECT_SEQUENCE] = "sprite sequences that name missing sprites are empty",
    [DEFECT_EMPTY_ROOM] = "rooms without faces draw nothing",
    [DEFECT_ROOM_LINK] = "links to missing rooms lead nowhere",
    [DEFECT_ALTERNATE] = "alternate rooms that are missing or already paired are ignored",
    [DEFECT_FLIP_GROUP] = "flip groups above 31 become group 0",
    [DEFECT_FLOOR_DATA] = "floor data is read only as far as it makes sense",
    [DEFECT_TRIGGER_KIND] = "triggers of an unknown kind never fire",
    [DEFECT_TRIGGER_TARGET] = "triggers that name a missing entity or camera name nothing",
    [DEFECT_SECOND_TRIGGER] = "triggers that follow another in one sector never fire there",
    [DEFECT_BOX] = "links to missing boxes lead nowhere",
    [DEFECT_BOX_LINKS] = "boxes that name missing overlaps have no links",
    [DEFECT_LIGHT_MODE] = "rooms with an unknown light mode have steady light",
    [DEFECT_PLACED_SPRITE] = "room sprites that name a missing sprite or vertex draw nothing",
    [DEFECT_PLACED_STATIC] = "placed statics that name a missing static draw nothing",
    [DEFECT_MESH] = "meshes that are missing or cut short are left out",
    [DEFECT_REPEATED_ID] = "objects and statics whose id comes again give way to the later one",
    [DEFECT_EMPTY_OBJECT] = "objects without meshes draw nothing",
    [DEFECT_TREE] = "joints whose place in the tree is broken hang from the root",
    [DEFECT_NO_KEYS] = "animations without keyframes hold the rest pose",
    [DEFECT_FEW_KEYS] = "animations that are short of keyframes hold their last",
    [DEFECT_LONG_ANIMATION] = "animations of more than 32767 ticks are cut short",
    [DEFECT_ANIMATION_LINK] = "links to missing animations lead nowhere",
    [DEFECT_CHANGE_RANGE] = "lists of state changes or dispatches that overrun are cut short",
    [DEFECT_COMMAND] = "lists of animation commands are read only as far as they make sense",
    [DEFECT_ENTITY_ROOM] = "entities that name a missing room are in none",
    [DEFECT_SOUND] = "sounds that name missing details or samples are silent",
    [DEFECT_SAMPLE] = "samples that are missing or damaged are left out",
};

void tr_note_defect(TrReader *reader, TrDefect defect) {
    if (reader->defects[defect].count++ == 0) {
        reader->defects[defect].first = reader->place;
    }
}

void tr_warn_of_defects(const TrReader *reader) {
    for (int defect = 0; defect < DEFECT_KINDS; defect++) {
        TrPlace first = reader->defects[defect].first;
        job_warn_of_many(reader->job, reader->path, descriptions[defect],
                         reader->defects[defect].count, first.kind, first.number);
    }
}
