/* What the search learns about the source: what is hidden, and which shells hold together. */
#include "lod/contacts.h"

#include "shapes.h"

TestSuite(original, .init = fixture_start, .fini = fixture_finish);

/* A square above the unit square's corner, facing the same way. */
static void add_square(Model *model, float side, float height) {
    uint32_t first = model->point_count;
    add_grid(model, shape_plane, 1, 0);
    for (uint32_t p = first; p < model->point_count; p++) {
        model->points[p] = (Vec3){side * model->points[p].x, side * model->points[p].y, height};
    }
}

Test(original, a_covered_triangle_is_hidden_and_a_dense_one_interesting) {
    Model model = model_empty();
    add_square(&model, 0.5F, 0);
    add_square(&model, 1, 0.05F);
    Source source = source_create(job->arena, &model);
    Original original = original_create(job->arena, &source, 1);
    cr_assert_lt(original.faces[0].exposure, 0.01);
    cr_assert_eq(original.faces[2].exposure, 1);
    /* Half of the texels on a fifth of the area, squared. */
    cr_assert_float_eq(original.faces[0].appearance.importance, 2.5 * 2.5, 1e-3);
    cr_assert_lt(original.faces[2].appearance.importance, 1);
}

Test(original, touching_shells_are_joined_by_the_fewest_contacts) {
    Model model = model_empty();
    add_square(&model, 1, 0);
    add_square(&model, 0.5F, 0.005F);
    add_square(&model, 0.25F, 0.012F); /* near enough to both of the others */
    add_square(&model, 0.5F, 0.5F);    /* near to none */
    Source source = source_create(job->arena, &model);
    Original original = original_create(job->arena, &source, 1);
    Contacts contacts = contacts_find(job->arena, &original);
    cr_assert_eq(contacts.count, 2);
    cr_assert_float_eq(sqrtf(contacts.items[0].gap), 0.005, 1e-5);
    cr_assert_float_eq(contacts.items[0].area, 0.25, 1e-5);
    cr_assert_float_eq(sqrtf(contacts.items[1].gap), 0.007, 1e-5);
    cr_assert_float_eq(contacts.items[1].area, 0.0625, 1e-5);
}

static Vec3 shape_next_ring(float u, float v) {
    return vec3_add(shape_ring(u, v), (Vec3){2.79F, 0, 0});
}

Test(original, shells_that_touch_still_do_when_reduced) {
    Model model = model_grid(shape_ring, 12);
    add_grid(&model, shape_next_ring, 12, 1);
    const Lod *lod = reduce(&model, triangles(48), false);
    double nearest[2] = {INFINITY, INFINITY};
    for (uint32_t t = 0; t < lod->triangle_count; t++) {
        Lod one = {&lod->triangles[t], 1, 0};
        double *distance = &nearest[one.triangles->part];
        *distance = fmin(*distance, distance_to_lod((Vec3){1.395F, 0, 0}, &one, model.points));
    }
    cr_assert_lt(nearest[0], 0.02);
    cr_assert_lt(nearest[1], 0.02);
}
