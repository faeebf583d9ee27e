/* Mesh swaps. The wearer is drawn without some joints' triangles, and other models with only those,
 * in the wearer's pose. The triangles are picked at each draw, which is quick for a figure. */
#include "mbj_gl_private.h"

enum { MASK_BITS = 64 };

static uint64_t bit_of(int32_t joint) {
    return joint >= 0 && joint < MASK_BITS ? (uint64_t)1 << joint : 0;
}

int mbj_gl_can_swap(mbj_gl_asset *asset, const mbj_model *wearer, mbj_gl_mesh_swap swap) {
    const mbj_model *other = mbj_gl_model(asset, swap.model);
    return other && bit_of(swap.joint) && swap.joint < wearer->joint_count &&
           swap.joint < other->joint_count && wearer->kind == MBJ_SKINNED &&
           other->kind == MBJ_SKINNED;
}

void mbj_gl_draw_swapped(mbj_gl_item *item, const mbj_gl_mesh_swap *swaps, int count) {
    mbj_gl_asset *asset = item->asset;
    for (int s = 0; s < count; s++) {
        if (swaps[s].model != MBJ_NONE && mbj_gl_can_swap(asset, item->mesh->model, swaps[s])) {
            mbj_gl_item lent = *item;
            lent.mesh = &asset->meshes[swaps[s].model];
            lent.wearer = item->mesh;
            lent.swapped_joints = bit_of(swaps[s].joint);
            lent.is_hidden = NULL;
            lent.skin = 0;
            mbj_gl_draw_item(asset->gl, &lent);
            item->swapped_joints |= lent.swapped_joints;
        }
    }
    mbj_gl_draw_item(asset->gl, item);
}

GLsizei mbj_gl_bind_shown_triangles(mbj_gl *gl, const mbj_gl_item *item, int part) {
    mbj_gl_mesh *mesh = item->mesh;
    const mbj_model *model = mesh->model;
    size_t index_bytes = model->index_count * sizeof(uint16_t);
    size_t joint_bytes = (size_t)model->vertex_count * 4;
    if (!mesh->swap_memory) {
        mesh->swap_memory =
            mbj_gl_allocate(gl, index_bytes + joint_bytes + (size_t)model->palette_count, 1);
        if (!mesh->swap_memory) {
            return 0;
        }
        mbj_get_vertex_joints(model, (uint8_t *)mesh->swap_memory + index_bytes);
    }
    uint16_t *indices = (uint16_t *)mesh->swap_memory;
    uint8_t *vertex_joints = (uint8_t *)mesh->swap_memory + index_bytes;
    uint8_t *is_shown = vertex_joints + joint_bytes;
    for (int j = 0; j < model->palette_count; j++) {
        int is_swapped = (item->swapped_joints & bit_of(j)) != 0;
        is_shown[j] = (uint8_t)(item->wearer ? is_swapped : !is_swapped);
    }
    uint32_t count = mbj_select_triangles(model, vertex_joints, part, item->lod, is_shown, indices);
    if (!mesh->shown_indices) {
        glGenBuffers(1, &mesh->shown_indices);
    }
    glBindBuffer(GL_ELEMENT_ARRAY_BUFFER, mesh->shown_indices);
    glBufferData(GL_ELEMENT_ARRAY_BUFFER, (GLsizeiptr)(count * sizeof *indices), indices,
                 GL_DYNAMIC_DRAW);
    return (GLsizei)count;
}
