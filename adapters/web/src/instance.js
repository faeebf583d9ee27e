import { getCamera } from "./camera.js";
import { indexOfChoice, listOf } from "./lists.js";

/** @import { Instance } from "./index.js" */
/** @import { Handle, Runtime } from "./runtime.js" */

const AUTO_LOD = -1;
/** @type {Instance["repeat"][]} */
const REPEATS = ["stored", "loop", "once"]; // as mbj_repeat

/** @type {WeakMap<Instance, {runtime: Runtime, handle: Handle}>} */
const instanceHandles = new WeakMap();

/** @type {(runtime: Runtime, handle: Handle) => Instance} */
export function wrapInstance(runtime, handle) {
  const { c, heap } = runtime;
  const self = () => handle.get();
  const model = c.web_model(self());
  /** @type {(count: number, name: (model: number, index: number) => number) => string[]} */
  const names = (count, name) => listOf(count, (index) => heap.text(name(model, index)));

  /** @type {Instance} */
  const instance = {
    clips: names(c.web_clip_count(self()), c.web_clip_name),
    skins: names(c.web_skin_count(self()), c.mbj_skin_name),
    joints: names(c.web_joint_count(self()), c.mbj_joint_name),
    triangleCounts: listOf(c.web_lod_count(self()), (lod) => c.web_triangle_count(model, lod)),

    get clip() {
      return instance.clips[c.web_clip(self())] ?? null;
    },
    get seconds() {
      return c.web_seconds(self());
    },
    set seconds(seconds) {
      c.web_set_seconds(self(), seconds);
    },
    get repeat() {
      return REPEATS[c.web_repeat(self())];
    },
    set repeat(repeat) {
      c.web_set_repeat(self(), indexOfChoice(REPEATS, repeat));
    },
    get lod() {
      const lod = c.web_lod(self());
      return lod === AUTO_LOD ? "auto" : lod;
    },
    set lod(lod) {
      c.web_set_lod(self(), lod === "auto" ? AUTO_LOD : lod);
    },
    get drawnLod() {
      return c.web_drawn_lod(self());
    },

    play(clip, fadeSeconds = 0) {
      runtime.checkedWithName(clip, (name) => c.mbj_gl_play(self(), name, fadeSeconds));
    },
    advance(seconds) {
      c.mbj_gl_advance(self(), seconds);
    },
    setSkin(skin) {
      runtime.checkedWithName(skin, (name) => c.mbj_gl_set_skin(self(), name));
    },
    setTint(red, green, blue, alpha = 1) {
      heap.floats(c.web_tint(self()), 4).set([red, green, blue, alpha]);
    },
    showPart(part, isShown) {
      runtime.checkedWithName(part, (name) => c.mbj_gl_show_part(self(), name, Number(isShown)));
    },
    swapMesh(joint, model) {
      runtime.checkedWithName(joint, (jointName) =>
        runtime.checkedWithName(model, (name) => c.mbj_gl_swap_mesh(self(), jointName, name)),
      );
    },
    attachTo(parent, joint, offset) {
      const owner = instanceHandles.get(parent);
      if (owner?.runtime !== runtime) {
        throw new Error("the parent is not an instance of this renderer");
      }
      const matrix = offset ? runtime.slot(0, offset) : 0;
      runtime.checkedWithName(joint, (name) =>
        c.mbj_gl_attach(self(), owner.handle.get(), name, matrix),
      );
    },
    detach() {
      c.mbj_gl_attach(self(), 0, 0, 0);
    },
    jointMatrix(joint) {
      const matrix = runtime.slot(0);
      runtime.checkedWithName(joint, (name) => c.mbj_gl_joint_matrix(self(), name, matrix));
      return heap.floats(matrix, 16).slice();
    },
    bounds() {
      const at = runtime.slot(0);
      c.mbj_gl_bounds(self(), at, at + 3 * Float32Array.BYTES_PER_ELEMENT);
      const box = heap.floats(at, 6);
      return { min: [box[0], box[1], box[2]], max: [box[3], box[4], box[5]] };
    },
    cameraAround() {
      c.web_camera_around(self(), runtime.slot(0));
      return getCamera(runtime, runtime.slot(0));
    },
    draw(matrix) {
      if (runtime.bridge.isReady()) {
        c.mbj_gl_draw(self(), matrix ? runtime.slot(0, matrix) : 0);
      }
    },
    remove() {
      c.mbj_gl_remove(handle.take());
    },
  };
  instanceHandles.set(instance, { runtime, handle });
  return instance;
}
