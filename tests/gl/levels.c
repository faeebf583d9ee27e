/* The sky, water, light, the braid and what a game moves: by colours that the plan fixes, and
 * against `mbjtool render`. */
#include "gl/screen.h"
#include "sample_level/plan.h"

TestSuite(levels, .init = screen_start, .fini = screen_finish);

enum { GAME = 4, ID_BRAID = 30, FIGURE_JOINTS = 15, LINKS = 4, MOST_WRONG_BLOCKS = 8 };
enum { MIDDLE = SIDE / 2, BACKGROUND = 0x59637D, ROOM_IS_WATER = 1, ROOM_SHOWS_SKY = 8 };
enum { BLACK_SHADE = 8191 };

static mbj_gl_asset *asset;
static mbj_gl_level level;

static Plan *new_plan(void) {
    Plan *plan = plan_sample(job->arena, false);
    plan_add_gameplay(plan, GAME);
    return plan;
}

static void load_plan(const Plan *plan) {
    fixture_write("a.tr4", plan_write(job->arena, plan, GAME));
    asset = load("trextract -q a.tr4 --texture-format rgba8");
}

static void look_from(int room, float x, float y, float z, float yaw, float pitch) {
    level = (mbj_gl_level){.room = room};
    camera = (mbj_gl_camera){{x, y, z}, 0, yaw, pitch, .field_of_view = 60, .near_plane = 16};
}

static Image level_picture(void) {
    begin_picture();
    mbj_gl_draw_level(asset, &level);
    return end_picture();
}

static Image agreed_picture(void) {
    Image picture = level_picture();
    int count = wrong_blocks(picture, rendered(arena_printf(job->arena, "--room %d", level.room)));
    cr_assert_leq(count, MOST_WRONG_BLOCKS, "%d blocks differ", count);
    return picture;
}

static int channel(Image picture, int index) {
    return (int)(pixel_at(picture, MIDDLE, MIDDLE) >> (16 - 8 * index) & 255);
}

static void drop_faces(PlanSurface *surface, uint32_t texture) {
    uint32_t kept = 0;
    for (uint32_t f = 0; f < surface->faces.count; f++) {
        if (surface->faces.items[f].texture != texture) {
            surface->faces.items[kept++] = surface->faces.items[f];
        }
    }
    surface->faces.count = kept;
}

/* The player becomes a steel post, 700 high, with a golden braid. */
static void braid_the_player(Plan *plan) {
    plan->objects.items[0] = (PlanObject){ID_ROBOT, FIGURE_JOINTS, plan->mesh_pointers.count,
                                          plan->nodes.count, PLAN_NO_ANIMATION};
    for (int j = 0; j < FIGURE_JOINTS; j++) {
        *PLAN_ADD(plan->mesh_pointers) = 1;
        *PLAN_ADD(plan->nodes) = (PlanNode){0, {0, -50, 0}};
    }
    *PLAN_ADD(plan->objects) = (PlanObject){ID_BRAID, LINKS, plan->mesh_pointers.count,
                                            plan->nodes.count, PLAN_NO_ANIMATION};
    plan_add_box(plan, (PlanPoint){-30, -10, 0}, (PlanPoint){30, 10, 100}, TILE_LAMP_ON);
    for (int j = 1; j < LINKS; j++) {
        *PLAN_ADD(plan->mesh_pointers) = plan->meshes.count - 1;
        *PLAN_ADD(plan->nodes) = (PlanNode){0, {0, 0, 100}};
    }
}

Test(levels, the_sky_shows_through_an_open_roof_behind_all_else_and_moves_with_the_eye) {
    Plan *plan = new_plan();
    drop_faces(&plan->rooms.items[ROOM_HALL].surface, TILE_CEILING);
    load_plan(plan);
    look_from(ROOM_HALL, -4608, 900, 4000, 0, -80);
    cr_assert_eq(pixel_at(level_picture(), MIDDLE, MIDDLE), BACKGROUND);

    plan->rooms.items[ROOM_HALL].flags |= ROOM_SHOWS_SKY;
    load_plan(plan);
    Image horizon = agreed_picture();
    cr_assert_neq(pixel_at(horizon, MIDDLE, MIDDLE), BACKGROUND);
    look_from(ROOM_HALL, -4000, 1900, 4500, 0, -80);
    Image moved = level_picture();
    look_from(ROOM_HALL, -5000, 2000, 3500, 0, -80);
    cr_assert_eq(wrong_blocks(moved, level_picture()), 0);

    /* A crate far above the horizon's top, drawn before the level. */
    mbj_gl_instance *crate = mbj_gl_spawn(asset, "static_7");
    begin_picture();
    mbj_gl_draw(crate, (float[]){9, 0, 0, 0, 0, 9, 0, 0, 0, 0, 9, 0, -5000, 12000, 2000, 1});
    mbj_gl_draw_level(asset, &level);
    cr_assert_gt(wrong_blocks(moved, end_picture()), 100);

    /* The games turn the horizon by its first frame, and do not move it. */
    plan->objects.items[plan->objects.count - 1].first_animation = plan->animations.count;
    PlanAnimation *still = PLAN_ADD(plan->animations);
    *still = (PlanAnimation){.joint_count = 1, .rate = 1};
    *PLAN_ADD(still->keys) = (PlanKey){.root = {3000, 0, 0}};
    load_plan(plan);
    cr_assert_eq(wrong_blocks(moved, agreed_picture()), 0);

    PlanSurface *box = &plan->meshes.items[plan->meshes.count - 1].surface;
    box->faces.count = 4; /* without its top and bottom */
    load_plan(plan);
    look_from(ROOM_HALL, -4608, 1900, 4000, 20, -50);
    Image clouds = agreed_picture();
    cr_assert_neq(pixel_at(clouds, MIDDLE, 10), BACKGROUND);
}

Test(levels, water_takes_the_red_away) {
    Plan *plan = new_plan();
    load_plan(plan);
    look_from(ROOM_HALL, -4400, 900, 4300, 0, 89);
    Image dry = agreed_picture();
    plan->rooms.items[ROOM_HALL].flags |= ROOM_IS_WATER;
    load_plan(plan);
    Image wet = agreed_picture();
    cr_assert_float_eq(channel(wet, 0), 0.45 * channel(dry, 0), 2);
    cr_assert_eq(channel(wet, 2), channel(dry, 2));
}

Test(levels, a_braid_hangs_down_the_players_back_and_a_marker_is_not_drawn) {
    Plan *plan = new_plan();
    braid_the_player(plan);
    load_plan(plan);
    look_from(ROOM_HALL, -4608, 500, 2100, 180, 0);
    Image back = agreed_picture();
    cr_assert_gt(channel(back, 0), 2 * channel(back, 2));
    look_from(ROOM_HALL, -4608, 500, 3000, 0, 0);
    Image front = agreed_picture();
    cr_assert_lt(channel(front, 0), channel(front, 2));

    look_from(ROOM_RAMP, -4608, 1024, 7300, 180, 0);
    Image with_marker = agreed_picture();
    plan->entities.items[ENTITY_TARGET].at.y = 9000;
    load_plan(plan);
    cr_assert_eq(wrong_blocks(with_marker, level_picture()), 0);
}

Test(levels, the_side_toward_the_rooms_light_is_brighter_unless_the_game_has_its_own) {
    load_plan(new_plan());
    int sides[2][2];
    for (int is_own = 0; is_own < 2; is_own++) {
        for (int side = 0; side < 2; side++) { /* the light is on the side of +Z */
            look_from(ROOM_HALL, -4608, 600, side ? 3000 : 2100, side ? 0 : 180, 0);
            sides[is_own][side] = channel(is_own ? level_picture() : agreed_picture(), 0);
        }
        mbj_gl_set_light(gl, &(mbj_gl_light){{0, 0, -1}, {1, 1, 1}, {0, 0, 0}});
    }
    cr_assert_gt(sides[0][1], sides[0][0]);
    cr_assert(sides[1][0] > 0 && sides[1][1] == 0);
}

static mbj_gl_actor actor_of(int entity) {
    mbj_level tables;
    mbj_gl_actor actor = {0};
    mbj_open_level(mbj_gl_file(asset), &tables);
    mbj_get_entity(&tables, entity, &actor.entity);
    mbj_start_machine(&tables, actor.entity.animation, &actor.machine);
    return actor;
}

static Image actor_picture(const mbj_gl_actor *actor, float fraction) {
    level.skips_entities = 1;
    begin_picture();
    mbj_gl_draw_level(asset, &level);
    mbj_gl_draw_actor(asset, &level, actor, fraction);
    return end_picture();
}

Test(levels, an_actor_is_drawn_as_the_level_would_and_between_its_ticks) {
    load_plan(new_plan());
    look_from(ROOM_HALL, -4608, 300, 5900, 180, 30);
    mbj_gl_actor door = actor_of(ENTITY_DOOR);
    Image closed = level_picture();
    cr_assert_eq(wrong_blocks(actor_picture(&door, 0.5F), closed), 0);
    mbj_box box;
    cr_assert(mbj_gl_collision_box(asset, &door, &box));
    cr_assert(box.min[0] == -512 && box.max[1] == 512 && box.max[2] == 32);
    mbj_gl_actor marker = actor_of(ENTITY_TARGET); /* a cube, without animations */
    cr_assert(marker.machine.model == MBJ_NONE && mbj_gl_collision_box(asset, &marker, &box));
    cr_assert(box.min[0] == -64 && box.max[1] == 64);

    door.machine.clip = 1; /* sunk into the floor */
    door.machine.frame = 10 * MBJ_ONE;
    Image open = actor_picture(&door, 1);
    Image half = actor_picture(&door, 0.5F);
    cr_assert_eq(wrong_blocks(actor_picture(&door, 0), closed), 0);
    cr_assert(wrong_blocks(half, closed) > 50 && wrong_blocks(half, open) > 50);
    door.entity.room = MBJ_NONE;
    cr_assert_eq(wrong_blocks(actor_picture(&door, 0), open), 0);
}

Test(levels, a_swap_shows_another_models_mesh_in_place_of_one_joints) {
    load_plan(new_plan());
    look_from(ROOM_HALL, -4608, 500, 4000, 0, 0);
    mbj_gl_actor robot = actor_of(ENTITY_ROBOT);
    Image own = actor_picture(&robot, 0);
    const mbj_gl_mesh_swap swaps[] = {{1, actor_of(ENTITY_DOOR).entity.model},
                                      {0, actor_of(ENTITY_DOOR).entity.model}};
    robot.swaps = swaps;
    robot.swap_count = 1; /* the door has no such joint */
    cr_assert_eq(wrong_blocks(actor_picture(&robot, 0), own), 0);
    robot.swap_count = 2;
    cr_assert_gt(wrong_blocks(actor_picture(&robot, 0), own), 100);

    /* The body reaches from 0 to 384 up, the legs as far down, and the marker's cube 64 each way.
     */
    mbj_gl_instance *figure = mbj_gl_spawn(asset, "object_0");
    camera = (mbj_gl_camera){.distance = 2000, .field_of_view = 30, .near_plane = 16};
    Image whole = picture_of(figure);
    cr_assert(mbj_gl_swap_mesh(figure, "joint_0", "object_422"));
    Image swapped = picture_of(figure);
    cr_assert(pixel_at(whole, MIDDLE, MIDDLE - 30) != BACKGROUND &&
              pixel_at(swapped, MIDDLE, MIDDLE - 30) == BACKGROUND);
    cr_assert_gt(pixel_at(swapped, MIDDLE, MIDDLE - 4) >> 16, 128);
    cr_assert_eq(pixel_at(swapped, MIDDLE + 11, MIDDLE + 30),
                 pixel_at(whole, MIDDLE + 11, MIDDLE + 30));
    cr_assert(mbj_gl_swap_mesh(figure, "joint_0", NULL));
    cr_assert_eq(wrong_blocks(picture_of(figure), whole), 0);
    cr_assert_not(mbj_gl_swap_mesh(figure, "joint_1", "object_422"));
    assert_reported("no such model with that joint: object_422");
}

Test(levels, a_model_that_lent_its_mesh_is_drawn_in_its_own_pose_again) {
    load_plan(new_plan());
    mbj_gl_instance *figure = mbj_gl_spawn(asset, "object_0");
    mbj_gl_instance *cube = mbj_gl_spawn(asset, "object_422");
    cr_assert(mbj_gl_swap_mesh(figure, "joint_0", "object_422") &&
              mbj_gl_play(figure, "anim_0", 0));
    camera = (mbj_gl_camera){.distance = 2000, .field_of_view = 30, .near_plane = 16};
    Image before = picture_of(cube);
    cr_assert_neq(pixel_at(before, MIDDLE, MIDDLE), BACKGROUND);
    picture_of(figure);
    cr_assert_arr_eq(picture_of(cube).rgba, before.rgba, 4 * SIDE * SIDE);
}

/* With the hall's sprite, which is made black, and then without it. */
static void picture_the_sprite(const char *flags, Image pictures[2]) {
    Plan *plan = new_plan();
    PlanRoom *hall = &plan->rooms.items[ROOM_HALL];
    hall->surface.vertices.items[hall->sprites.items[0].vertex].shade = BLACK_SHADE;
    for (int i = 0; i < 2; i++) {
        fixture_write("a.tr4", plan_write(job->arena, plan, GAME));
        asset = load(arena_printf(job->arena, "trextract -q a.tr4 %s", flags));
        look_from(ROOM_HALL, -5632, 600, 5300, 180, 0);
        pictures[i] = level_picture();
        hall->sprites.count = 0;
    }
}

/* A browser lets the page show through whatever has less. */
Test(levels, a_cut_out_writes_an_alpha_of_one_even_at_its_edges) {
    Image pictures[2];
    picture_the_sprite("--texture-format rgba8", pictures);
    cr_assert_gt(wrong_blocks(pictures[0], pictures[1]), 10);
    int faint = 0;
    for (size_t i = 0; i < (size_t)SIDE * SIDE; i++) {
        faint += pictures[0].rgba[4 * i + 3] < UINT8_MAX;
    }
    cr_assert_eq(faint, 0);
}

Test(levels, a_sprite_without_a_texture_is_not_drawn) {
    Image pictures[2];
    picture_the_sprite("--no-textures", pictures);
    cr_assert_arr_eq(pictures[0].rgba, pictures[1].rgba, 4 * SIDE * SIDE);
}

Test(levels, the_first_view_is_behind_the_player_or_before_her_if_a_wall_is_there) {
    Plan *plan = new_plan();
    for (int is_at_wall = 1; is_at_wall >= 0; is_at_wall--) {
        int32_t z = plan->entities.items[ENTITY_ROBOT].at.z = is_at_wall ? 2560 : 4608;
        load_plan(plan);
        level.room = MBJ_NONE;
        cr_assert(mbj_gl_camera_in_level(asset, &level, &camera));
        cr_assert_float_eq(camera.target[2], z + (is_at_wall ? 400 : -1200), 1);
    }
}
