/* Packs a small grid of triangle counts and tolerances, and interpolates the sizes between them.
 * From those it picks the choice that fits with the least harm, and then turns one knob by the
 * secant method until the real file is just under the limit. Where textures are compact, their
 * quality is that knob. */
#include "convert/budget/budget.h"

#include "convert/budget/choices.h"
#include "convert/budget/compact_curves.h"

/* Shares of the limit. */
#define AIM 0.99
#define FULL_ENOUGH 0.97
#define LEAST_FILL 0.9
#define LEAST_GAIN 0.005 /* that is worth encoding compact textures again for */

/* A share of the bytes that compact textures were expected to take. */
#define WIDE_MISS 0.25

/* The most harm that may be added for mipmaps, where they bring a file up to the least fill. */
#define FILLING_HARM (0.025 * 0.025)

enum { ROWS = 4, COLUMNS = 3, MOST_TURNS = 6, MOST_PICKS = 3, KNOB_REACH = 8 };

static const int row_dropped[ROWS] = {0, 50, 80, MOST_DROPPED};

typedef struct {
    ChoiceSpace space;
    double log_bytes[ROWS][COLUMNS]; /* of the file without its textures */
    Choice best;                     /* it fits */
    size_t best_bytes;
} BudgetSearch;

static int column_step(const ChoiceSpace *space, int column) {
    return space->loosest_step * column / (COLUMNS - 1);
}

static double texture_bytes(const ChoiceSpace *space, Choice choice) {
    return (double)space->textures[choice.textures].bytes;
}

/* Both corners of the grid are known already. A fixed knob's rows or columns repeat. */
static bool measure_grid(BudgetSearch *search, size_t untouched_bytes) {
    ChoiceSpace *space = &search->space;
    for (int row = 0; row < ROWS; row++) {
        for (int column = 0; column < COLUMNS; column++) {
            double *cell = &search->log_bytes[row][column];
            Choice choice = {0, row_dropped[row], column_step(space, column)};
            size_t bytes = untouched_bytes;
            if (choice.dropped > space->most_dropped) {
                *cell = search->log_bytes[0][column];
                continue;
            }
            if (column > 0 && space->loosest_step == 0) {
                *cell = cell[-1];
                continue;
            }
            if (choice.dropped == search->best.dropped && choice.step == search->best.step) {
                choice = search->best;
                bytes = search->best_bytes;
            } else if (row > 0 || column > 0) {
                choice.textures = space->smallest_textures;
                if (!choice_measure(space, choice, &bytes)) {
                    return false;
                }
            }
            *cell = log(fmax(1, (double)bytes - texture_bytes(space, choice)));
        }
    }
    return true;
}

static double mix(double a, double b, double share) {
    return a + (b - a) * share;
}

/* Without textures. Bytes are close to a power of the triangles, and of the tolerance. */
static double estimate_log_bytes(const BudgetSearch *search, Choice choice) {
    int row = 0;
    while (row + 2 < ROWS && choice.dropped > row_dropped[row + 1]) {
        row++;
    }
    double kept_above = ALL_TRIANGLES - row_dropped[row];
    double down = log((ALL_TRIANGLES - choice.dropped) / kept_above) /
                  log((ALL_TRIANGLES - row_dropped[row + 1]) / kept_above);
    double across = (double)choice.step * (COLUMNS - 1) / fmax(1, search->space.loosest_step);
    int column = (int)fmin(fmax(across, 0), COLUMNS - 2);
    const double *above = &search->log_bytes[row][column];
    const double *below = &search->log_bytes[row + 1][column];
    return mix(mix(above[0], above[1], across - column), mix(below[0], below[1], across - column),
               down);
}

/* The least harmful choice that seems to fit and has enough texture bytes, or else `fallback`. */
static Choice pick(const BudgetSearch *search, double limit, double least_texture_bytes,
                   Choice fallback) {
    const ChoiceSpace *space = &search->space;
    Choice best = fallback;
    double best_harm = INFINITY;
    Choice choice;
    for (choice.textures = space->first_offered; choice.textures < space->texture_choice_count;
         choice.textures++) {
        double room = limit - texture_bytes(space, choice);
        if (room < 1 || texture_bytes(space, choice) < least_texture_bytes) {
            continue;
        }
        for (choice.dropped = 0; choice.dropped <= space->most_dropped; choice.dropped++) {
            choice.step = 0;
            while (choice.step <= space->loosest_step &&
                   estimate_log_bytes(search, choice) > log(room)) {
                choice.step++;
            }
            if (choice.step <= space->loosest_step && choice_harm(space, choice) < best_harm) {
                best = choice;
                best_harm = choice_harm(space, choice);
            }
        }
    }
    return best;
}

/* The setting that is turned last: the tolerance, or the triangles if that is fixed. */
typedef struct {
    int *setting;
    int too_large, fits; /* the settings that bracket the answer */
    double slope;        /* of the logarithm of the bytes */
} Knob;

static Knob knob_of(const BudgetSearch *search, Choice *choice) {
    const ChoiceSpace *space = &search->space;
    Knob knob = {&choice->dropped, -1, space->most_dropped + 1, 0};
    if (space->loosest_step > 0) {
        knob = (Knob){&choice->step, TIGHTEST_STEP - 1, space->loosest_step + 1, 0};
    }
    double here = estimate_log_bytes(search, *choice);
    *knob.setting -= KNOB_REACH;
    knob.slope = (here - estimate_log_bytes(search, *choice)) / KNOB_REACH;
    *knob.setting += KNOB_REACH;
    return knob;
}

/* Follows the slope, or halves the bracket where sizes did not fall as expected. */
static int next_setting(const Knob *knob, double log_excess) {
    double setting = knob->slope < 0 ? ceil(*knob->setting - log_excess / knob->slope)
                                     : (knob->too_large + knob->fits) / 2.0;
    return (int)fmin(fmax(setting, knob->too_large + 1), knob->fits - 1);
}

/* Keeps the tightest setting that fits, and says whether there was one. A tolerance too tight to
 * keep counts as too large. */
static bool turn_knob(BudgetSearch *search, Choice choice) {
    ChoiceSpace *space = &search->space;
    Knob knob = knob_of(search, &choice);
    double limit = (double)space->limit;
    double last_excess = 0;
    int last_setting = 0;
    bool has_fit = false;
    for (int turn = 0; turn < MOST_TURNS && knob.too_large + 1 < knob.fits; turn++) {
        size_t bytes = 2 * space->limit;
        if (!choice_encode(space, choice) || !choice_measure(space, choice, &bytes)) {
            job_clear_error(space->job);
        }
        double textures = texture_bytes(space, choice);
        if (bytes > space->limit) {
            knob.too_large = *knob.setting;
        } else {
            knob.fits = *knob.setting;
            search->best = choice;
            search->best_bytes = bytes;
            has_fit = true;
            if ((double)bytes >= FULL_ENOUGH * limit) {
                break;
            }
        }
        double excess = log(fmax(1, (double)bytes - textures) / fmax(1, AIM * limit - textures));
        if (turn > 0) {
            knob.slope = (excess - last_excess) / (*knob.setting - last_setting);
        }
        last_excess = excess;
        last_setting = *knob.setting;
        *knob.setting = next_setting(&knob, excess);
    }
    return has_fit;
}

/* The least harmful of the textures that seem to fit in `room`, if any do. */
static bool pick_textures(const ChoiceSpace *space, double room, uint32_t *best) {
    double best_harm = INFINITY;
    for (uint32_t t = space->first_offered; t < space->texture_choice_count; t++) {
        if ((double)space->textures[t].bytes <= room && space->textures[t].harm < best_harm) {
            *best = t;
            best_harm = space->textures[t].harm;
        }
    }
    return best_harm < INFINITY;
}

/* Each encoding of compact textures corrects their model. A wide miss calls for a new pick, and a
 * narrow one only for other textures. Keeps the least harmful choice that fits, and says whether
 * there was one. */
static bool turn_quality(BudgetSearch *search) {
    ChoiceSpace *space = &search->space;
    double limit = (double)space->limit;
    bool has_fit = false;
    Choice choice = pick(search, AIM * limit, 0, search->best);
    for (int turn = 0; turn < MOST_TURNS; turn++) {
        double expected = texture_bytes(space, choice);
        size_t bytes;
        if (!choice_encode(space, choice) || !choice_measure(space, choice, &bytes)) {
            job_clear_error(space->job);
            break;
        }
        if (bytes <= space->limit &&
            choice_harm(space, choice) < choice_harm(space, search->best)) {
            search->best = choice;
            search->best_bytes = bytes;
            has_fit = true;
            if ((double)bytes >= FULL_ENOUGH * limit) {
                break;
            }
        }
        double textures = texture_bytes(space, choice);
        compact_curves_offer(space);
        if (fabs(textures - expected) > WIDE_MISS * expected) {
            choice = pick(search, AIM * limit, 0, search->best);
        } else if (!pick_textures(space, AIM * limit - ((double)bytes - textures),
                                  &choice.textures) ||
                   fabs(texture_bytes(space, choice) - textures) < LEAST_GAIN * limit) {
            break;
        }
    }
    return has_fit;
}

static void settle(BudgetSearch *search) {
    const ChoiceSpace *space = &search->space;
    const double caution = 0.9;
    double limit = (double)space->limit;
    /* Where the estimate was too hopeful for the knob to make up, pick again with more to spare. */
    for (int i = 0; i < MOST_PICKS; i++) {
        if (turn_knob(search, pick(search, limit * pow(caution, i), 0, search->best))) {
            break;
        }
    }
    /* A small mesh cannot fill the gap between two texture sizes, but mipmaps may. */
    Choice best = search->best;
    double shortfall = LEAST_FILL * limit - (double)search->best_bytes;
    if (shortfall > 0) {
        Choice fuller = pick(search, limit, texture_bytes(space, best) + shortfall, best);
        if (fuller.textures != best.textures &&
            choice_harm(space, fuller) <= choice_harm(space, best) + FILLING_HARM) {
            turn_knob(search, fuller);
        }
    }
}

static bool fail_to_fit(const ChoiceSpace *space, Choice smallest, size_t bytes) {
    Job *job = space->job;
    Settings settings = choice_settings(space, smallest);
    const char *flags = settings_print_added(job->arena, space->given, &settings);
    return job_fail(job, space->asset->source,
                    "nothing fits in %zu bytes; the smallest result has %zu%s%s", space->limit,
                    bytes, flags[0] ? ", with " : "", flags);
}

static bool find_best(BudgetSearch *search) {
    ChoiceSpace *space = &search->space;
    size_t untouched_bytes;
    if (!choice_measure(space, search->best, &untouched_bytes)) {
        return false;
    }
    if (untouched_bytes <= space->limit) {
        return true;
    }
    if (!choices_open(space)) {
        return false;
    }
    search->best = (Choice){space->smallest_textures, space->most_dropped, space->loosest_step};
    if (!choice_encode(space, search->best) ||
        !choice_measure(space, search->best, &search->best_bytes)) {
        return false;
    }
    if (search->best_bytes > space->limit) {
        return fail_to_fit(space, search->best, search->best_bytes);
    }
    if (!measure_grid(search, untouched_bytes)) {
        return false;
    }
    if (!space->compact || !turn_quality(search)) {
        settle(search);
    } else if ((double)search->best_bytes < FULL_ENOUGH * (double)space->limit) {
        turn_knob(search, search->best); /* the textures can use no more */
    }
    return true;
}

bool budget_choose(Job *job, const Asset *asset, TextureMemo *memo, Settings *settings) {
    size_t warning_count = job->warning_count;
    BudgetSearch *search = ARENA_NEW(job->arena, BudgetSearch, 1);
    if (!choices_begin(job, asset, settings, memo, &search->space) || !find_best(search)) {
        return false;
    }
    *settings = choice_settings(&search->space, search->best);
    job->warning_count = warning_count; /* those of the choice come again when it is applied */
    return true;
}
