/* A program written against the second release of mbj.h. It adds to the first release's program,
 * whose facts it states too. */
#ifndef RELEASE_2_GAME_H
#define RELEASE_2_GAME_H

#include "../../1/game/game.h"

void state_unpacked_texture(const mbj_file *file, int index);
void state_additions(const mbj_model *model);
void state_samples(const mbj_level *level);
void state_records(const mbj_gameplay *play);
void state_queries(const mbj_file *file, const mbj_gameplay *play);
void state_scene(const mbj_file *file, const mbj_gameplay *play);

/* The matrices of a skinned model's joints, at the first frame of a clip. */
mbj_matrix *joint_matrices(const mbj_model *model, int clip);

/* For the model whose units and matrix shift it has. */
void state_matrix(const mbj_model *model, const mbj_matrix *matrix);

#endif
