/* Every gameplay record, which is stored exactly. */
#include "game.h"

#define VIEW(view) THREE((view).position), THREE((view).target), (view).fov, (view).roll

static void state_behaviors(const mbj_gameplay *play) {
    for (int i = 0; i < play->level.entity_count; i++) {
        mbj_behavior behavior;
        REQUIRE(mbj_get_behavior(play, i, &behavior) == MBJ_OK);
        mbj_deck deck = behavior.deck;
        fact("behavior role %d mask %u ai %d deck %d %d height %d fall %d", behavior.role,
             behavior.mask, behavior.ai_kind, deck.back, deck.front, deck.height, deck.fall);
    }
}

static void state_triggers(const mbj_gameplay *play) {
    for (int i = 0; i < play->trigger_count; i++) {
        mbj_trigger trigger;
        REQUIRE(mbj_get_trigger(play, i, &trigger) == MBJ_OK);
        fact("trigger %d entity %d operation %d mask %u ticks %d once %d actions %u %u copies %u",
             trigger.kind, trigger.entity, trigger.operation, trigger.mask, trigger.ticks,
             trigger.is_once, RANGE(trigger.actions), trigger.copies);
        fact(" makes 5 into %u", mbj_apply_trigger(&trigger, 5));
    }
    for (int i = 0; i < play->action_count; i++) {
        mbj_action action;
        REQUIRE(mbj_get_action(play, i, &action) == MBJ_OK);
        fact("action %d target %d values %d %d flags %u", action.kind, action.target,
             action.values[0], action.values[1], action.flags);
    }
}

static void state_cameras(const mbj_gameplay *play) {
    for (int i = 0; i < play->fixed_camera_count; i++) {
        mbj_fixed_camera camera;
        REQUIRE(mbj_get_fixed_camera(play, i, &camera) == MBJ_OK);
        fact("camera at %d %d %d room %d flags %u strength %d box %d", THREE(camera.position),
             camera.room, camera.flags, camera.strength, camera.nav_box);
    }
    for (int i = 0; i < play->flyby_camera_count; i++) {
        mbj_flyby_camera camera;
        REQUIRE(mbj_get_flyby_camera(play, i, &camera) == MBJ_OK);
        fact("flyby at %d %d %d toward %d %d %d fov %d roll %d", VIEW(camera.view));
        fact(" room %d sequence %d order %d timer %d speed %d flags %u", camera.room,
             camera.sequence, camera.order, camera.timer, camera.speed, camera.flags);
    }
    for (int i = 0; i < play->cinematic_frame_count; i++) {
        mbj_view view;
        REQUIRE(mbj_get_cinematic_frame(play, i, &view) == MBJ_OK);
        fact("cinematic frame at %d %d %d toward %d %d %d fov %d roll %d", VIEW(view));
    }
}

static void state_markers(const mbj_gameplay *play) {
    for (int i = 0; i < play->sound_source_count; i++) {
        mbj_sound_source source;
        REQUIRE(mbj_get_sound_source(play, i, &source) == MBJ_OK);
        fact("sound source at %d %d %d sound %d flags %u", THREE(source.position), source.sound,
             source.flags);
    }
    for (int i = 0; i < play->ai_object_count; i++) {
        mbj_ai_object object;
        REQUIRE(mbj_get_ai_object(play, i, &object) == MBJ_OK);
        fact("ai object %d type %d room %d at %d %d %d yaw %u code %d settings %d", object.kind,
             object.type, object.room, THREE(object.position), object.yaw, object.code,
             object.settings);
    }
}

static void state_navigation(const mbj_gameplay *play) {
    for (int i = 0; i < play->nav_box_count; i++) {
        mbj_nav_box box;
        REQUIRE(mbj_get_nav_box(play, i, &box) == MBJ_OK);
        fact("box at %d %d sides %d %d floor %d flags %u links %u %u zones %d %d", box.x, box.z,
             box.width, box.depth, box.floor, box.flags, RANGE(box.links),
             mbj_zone_of(play, &box, MBJ_ZONE_WALKER_1), mbj_zone_of(play, &box, MBJ_ZONE_FLYER));
    }
    for (int i = 0; i < play->nav_link_count; i++) {
        mbj_nav_link link;
        REQUIRE(mbj_get_nav_link(play, i, &link) == MBJ_OK);
        fact("link to %d flags %u", link.box, link.flags);
    }
}

void state_records(const mbj_gameplay *play) {
    fact("sky model %d texture %d", play->sky_model, play->sky_texture);
    state_behaviors(play);
    state_triggers(play);
    state_cameras(play);
    state_markers(play);
    state_navigation(play);
}
