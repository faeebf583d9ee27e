/* Decodes one key frame. Each point is a weighted sum of earlier points of the same key, plus a
 * residual. Within a group of keys, a point may add to its last residual instead of replacing it.
 */
#include "mbj_kernels.h"

void mbj_read_key_header(const mbj_loaded *loaded, uint32_t key, mbj_key_header *header) {
    const mbj_vertex_codec *codec = &loaded->vertex_codec;
    int shift = MBJ_BOX_SHIFT + loaded->rest.shift;
    mbj_bits bits = codec->table;
    mbj_skip(&bits, key * (1 + codec->offset_bits + 3 * (codec->centre_bits + MBJ_REACH_BITS)));
    header->continues = mbj_read(&bits, 1);
    header->offset = codec->data_offset + mbj_read(&bits, codec->offset_bits);
    for (int axis = 0; axis < 3; axis++) {
        int32_t centre = (int32_t)(mbj_read(&bits, codec->centre_bits) << shift);
        header->centre[axis] = mbj_add(loaded->rest.origin[axis], centre);
        header->reach[axis] = (int32_t)((mbj_read(&bits, MBJ_REACH_BITS) + 1) << shift);
    }
}

static void read_far_residual(mbj_bits *bits, uint32_t width, uint32_t step, int16_t *residual) {
    uint32_t parity = mbj_read(bits, 1);
    uint32_t axes[3];
    for (int axis = 0; axis < 3; axis++) {
        axes[axis] = (2 * mbj_read(bits, width) - (1U << width) + parity) * step;
    }
    mbj_set_lanes(residual, axes);
}

/* With `points` NULL, it only brings the carried residuals up to this key. */
static void decode_points(const mbj_vertex_codec *codec, mbj_bits bits, uint32_t continues,
                          uint32_t count, int16_t *carried, int16_t *points) {
    const mbj_predictor *predictor = codec->predictors;
    const mbj_state *states = codec->states;
    const int16_t *near = codec->near_residuals;
    int16_t far[MBJ_LANES] = {0, 0, 0, 0};
    uint32_t state = mbj_read(&bits, MBJ_STATE_BITS);
    for (size_t point = 0; point < count; point++, predictor++) {
        const mbj_state *entry = &states[predictor->contexts[continues] * MBJ_STATE_COUNT + state];
        uint32_t taken = mbj_read(&bits, entry->all_bits);
        state = entry->next + mbj_low_bits(taken, entry->state_bits);

        const int16_t *residual = far;
        if (entry->residual < MBJ_NEAR_RESIDUALS) {
            residual = near + MBJ_LANES * (entry->residual + (taken >> entry->state_bits));
        } else {
            read_far_residual(&bits, entry->residual - (uint32_t)MBJ_NEAR_RESIDUALS, codec->step,
                              far);
        }
        if (predictor->carries) {
            mbj_add_lanes(carried, residual);
            residual = carried;
            carried += MBJ_LANES;
        }
        if (points) {
            mbj_predict_point(predictor, points, residual, points + MBJ_LANES * point);
        }
    }
}

/* The first key to decode on the way to `key`: its group's, unless the player is part of the way.
 */
static int first_key_needed(const mbj_player *player, int key) {
    mbj_key_header header;
    int first = key;
    for (; first > 0 && key - first < MBJ_MAX_GROUP - 1; first--) {
        if (first - 1 == player->carried_key) {
            break;
        }
        mbj_read_key_header(mbj_inside(player->model), (uint32_t)first, &header);
        if (!header.continues) {
            break;
        }
    }
    return first;
}

void mbj_decode_key(mbj_player *player, int key, int16_t *scratch, mbj_pose *pose) {
    const mbj_loaded *loaded = mbj_inside(player->model);
    int has_table = MBJ_ALL_KINDS && loaded->normal_mode == MBJ_NORMALS_TABLE;
    const uint8_t *table_normals = NULL;
    mbj_key_header header;
    int next = first_key_needed(player, key);
    do {
        mbj_bits bits;
        mbj_read_key_header(loaded, (uint32_t)next, &header);
        mbj_start_bits(&bits, &loaded->animation, header.offset);
        if (has_table) {
            mbj_skip(&bits, 8 * loaded->point_count);
            table_normals = mbj_overran(&bits) ? NULL : bits.data;
        }
        if (!header.continues && loaded->vertex_codec.carried_bytes > 0) {
            mbj_clear(player->residuals, loaded->vertex_codec.carried_bytes);
        }
        decode_points(&loaded->vertex_codec, bits, header.continues,
                      loaded->lod_points[player->lod], player->residuals,
                      next < key ? NULL : scratch);
    } while (next++ < key);
    player->carried_key = key;

    pose->lod = player->lod;
    mbj_copy(pose->origin, header.centre, sizeof pose->origin);
    mbj_spread_points(loaded, pose, scratch, 0);
    for (size_t point = 0; table_normals && point < loaded->lod_points[pose->lod]; point++) {
        int16_t *normal = scratch + MBJ_LANES * point;
        mbj_clear(normal, MBJ_LANES);
        mbj_table_normal(table_normals[point], (int8_t *)normal);
    }
    if (loaded->normal_mode == MBJ_NORMALS_DERIVE) {
        mbj_derive_normals(loaded, pose, scratch);
    }
}
