import { putCamera } from "./camera.js";
import { wrapInstance } from "./instance.js";
import { wrapLevel } from "./level.js";
import { indexOfChoice, listOf } from "./lists.js";
import { decodePng, findPngs, uploadPng } from "./png.js";
import { createRuntime, Handle, readSource } from "./runtime.js";

/** @import { Asset, Shading } from "./index.js" */
/** @import { Report, Runtime } from "./runtime.js" */

/** @type {Shading[]} */
export const SHADINGS = ["textured", "flat", "normals"]; // as mbj_gl_shading

/**
 * @param {Runtime} runtime
 * @param {Handle} renderer
 * @param {Uint8Array} bytes
 * @param {Map<Asset, () => void>} loaded each asset, with what uploads its PNG textures
 * @returns {Promise<Asset>}
 */
async function loadAsset(runtime, renderer, bytes, loaded) {
  const { c, heap, bridge } = runtime;
  const data = heap.copy(bytes);
  /** @type {(report: Report, asset: number) => boolean} */
  const isOfPng = ({ subject }, asset) => findPngs(runtime, asset).some((p) => p.name === subject);
  let handle;
  try {
    const load = () => c.mbj_gl_load(renderer.get(), data, bytes.length);
    handle = new Handle("asset", runtime.checked(load, isOfPng), renderer);
  } catch (error) {
    c.web_release(data);
    throw error;
  }

  const file = c.mbj_gl_file(handle.get());
  const roomCount = c.web_room_count(file);
  const pngs = findPngs(runtime, handle.get());
  const images = await Promise.all(pngs.map((png) => decodePng(runtime, png)));
  /** @type {number[]} */
  let textures = [];
  const uploadPngs = () => {
    textures = pngs.map((png, i) => (images[i] ? uploadPng(runtime, png, images[i]) : 0));
    pngs.forEach((png, i) => c.mbj_gl_set_texture(handle.get(), png.index, textures[i]));
  };
  uploadPngs();

  /** @type {Asset} */
  const asset = {
    models: listOf(c.web_model_count(file), (index) => heap.text(c.mbj_model_name(file, index))),
    level: roomCount > 0 ? wrapLevel(runtime, handle, roomCount) : null,
    spawn(model) {
      const pointer = runtime.checkedWithName(model, (name) => c.mbj_gl_spawn(handle.get(), name));
      return wrapInstance(runtime, new Handle("instance", pointer, handle));
    },
    unload() {
      c.mbj_gl_unload(handle.take());
      c.web_release(data);
      textures.forEach((texture) => runtime.gl.deleteTexture(bridge.take(texture)));
      images.forEach((image) => image?.close());
      loaded.delete(asset);
    },
  };
  loaded.set(asset, uploadPngs);
  return asset;
}

/** @type {typeof import("./index.js").createRenderer} */
export async function createRenderer(gl, options = {}) {
  const runtime = await createRuntime(gl, options);
  const { c, heap, bridge, slot } = runtime;
  const pointer = runtime.checked(() => c.web_create(options.pixelError ?? 0));
  const handle = new Handle("renderer", pointer);
  /** @type {Map<Asset, () => void>} */
  const loaded = new Map();
  /** @type {number[]} */
  const shaders = [];
  let shading = 0;
  const listeners = new AbortController();

  function restore() {
    bridge.reset();
    const wasReportedAtLoad = () => true;
    runtime.checked(() => c.mbj_gl_restore(handle.get()), wasReportedAtLoad);
    loaded.forEach((uploadPngs) => uploadPngs());
  }
  const { signal } = listeners;
  gl.canvas.addEventListener("webglcontextlost", bridge.onLost, { signal });
  gl.canvas.addEventListener("webglcontextrestored", restore, { signal });

  return {
    async load(source) {
      const bytes = await readSource(source);
      // A lost context has no limits or formats to tell, so every texture would be refused.
      while (!bridge.isReady()) {
        await new Promise((resolve) => {
          gl.canvas.addEventListener("webglcontextrestored", resolve, { once: true });
        });
      }
      return loadAsset(runtime, handle, bytes, loaded);
    },
    begin(view, projection) {
      if (bridge.isReady()) {
        shaders[shading] ||= c.mbj_gl_preview_shader(handle.get(), shading);
        c.mbj_gl_use_shader(handle.get(), shaders[shading]);
        c.mbj_gl_begin(handle.get(), slot(0, view), slot(1, projection));
      }
    },
    end() {
      c.mbj_gl_end(handle.get());
    },
    setLight(light) {
      const at = light ? slot(0, [...light.direction, ...light.color, ...light.ambient]) : 0;
      c.mbj_gl_set_light(handle.get(), at);
    },
    setShading(name) {
      shading = indexOfChoice(SHADINGS, name);
    },
    cameraMatrices(camera, aspect) {
      c.mbj_gl_camera_matrices(putCamera(runtime, camera), aspect, slot(1), slot(2));
      const [view, projection] = [1, 2].map((index) => heap.floats(slot(index), 16).slice());
      return { view, projection };
    },
    destroy() {
      listeners.abort();
      loaded.forEach((_, asset) => asset.unload());
      c.mbj_gl_destroy(handle.take());
    },
  };
}
