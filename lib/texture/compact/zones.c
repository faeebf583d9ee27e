/* A room shows few of an atlas's tiles, and one lambda for them all would flatten those of low
 * contrast. So each zone has its own. A first pass finds the least error, a quick one corrects a
 * guess at lambda, and the last is steered onto the goal. */
#include "texture/compact/zones.h"

#include <math.h>

/* The first guess at lambda, from the error that may be added to each block. */
static const double LAMBDA_PER_SQUARE = 0.16;

/* How far the quick pass may move the guess. Flat colours stay exact up to some lambda, which says
 * nothing of a higher one. */
static const double MOST_FALL = 16;
static const double MOST_RISE = 3;

/* See PassGoal. A zone has few blocks, and much of its error stays at any lambda. */
static const double SLOPE = 0.3;
static const double DAMPING = 0.1;

static void guess_goals(Arena *arena, const CompactSource *source, const PassResult *best,
                        PassGoal *goals) {
    const Zones *zones = &source->zones;
    uint32_t *blocks = ARENA_NEW(arena, uint32_t, zones->count);
    for (size_t b = 0; b < block_count_of(source); b++) {
        blocks[zones->of_blocks[b]] += best->squares[b] > 0;
    }
    for (uint32_t z = 0; z < zones->count; z++) {
        double total = zones->allowances[z] * best->totals[z];
        double added = blocks[z] > 0 ? (total - best->totals[z]) / blocks[z] : 0;
        goals[z] = (PassGoal){LEAST_LAMBDA + LAMBDA_PER_SQUARE * added, total, SLOPE, DAMPING};
    }
}

/* The error that lambda adds is nearly in proportion to it. */
static void correct_goal(double least, double found, PassGoal *goal) {
    double factor = (goal->total * QUICK_EXCESS - least + 1) / (fmax(found - least, 0) + 1);
    goal->lambda *= fmin(fmax(factor, 1 / MOST_FALL), MOST_RISE);
}

Bytes zones_encode(Arena *arena, Pass pass) {
    uint32_t count = pass.source->zones.count;
    PassResult best = run_pass(arena, &pass);
    PassGoal *goals = ARENA_NEW(arena, PassGoal, count);
    guess_goals(arena, pass.source, &best, goals);

    pass.goals = goals;
    pass.is_quick = true;
    PassResult quick = run_pass(arena, &pass);
    for (uint32_t z = 0; z < count; z++) {
        correct_goal(best.totals[z], quick.totals[z], &goals[z]);
    }
    pass.is_quick = false;
    pass.profile = quick.squares;
    return run_pass(arena, &pass).bytes;
}
