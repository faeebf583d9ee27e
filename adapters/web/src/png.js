// The runtime leaves PNG textures to the platform.
import { listOf } from "./lists.js";

/** @import { Runtime } from "./runtime.js" */
/** @typedef {{index: number, name: string, repeats: boolean, blob: Blob}} Png */

/** @type {(runtime: Runtime, asset: number) => Png[]} */
export function findPngs({ c, heap, slot }, asset) {
  const file = c.mbj_gl_file(asset);
  return listOf(c.web_texture_count(file), (index) => {
    if (!c.web_get_png(file, index, slot(0))) {
      return [];
    }
    const [data, size, name, repeats] = heap.integers(slot(0), 4);
    const blob = new Blob([heap.bytes(data, size)], { type: "image/png" });
    return [{ index, name: heap.text(name), repeats: repeats !== 0, blob }];
  }).flat();
}

/** @type {(runtime: Runtime, png: Png) => Promise<ImageBitmap | null>} */
export async function decodePng({ warn }, { name, blob }) {
  try {
    return await createImageBitmap(blob, {
      premultiplyAlpha: "none",
      colorSpaceConversion: "none",
    });
  } catch {
    warn(`this browser cannot decode the texture: ${name}`);
    return null;
  }
}

/** @type {(runtime: Runtime, png: Png, image: ImageBitmap) => number} */
export function uploadPng({ gl, bridge, warn }, png, image) {
  const isPowerOfTwo = [image.width, image.height].every((side) => (side & (side - 1)) === 0);
  const canRepeat = isPowerOfTwo || bridge.isWebgl2;
  if (png.repeats && !canRepeat) {
    warn(`WebGL 1 cannot repeat a texture whose sides are not powers of two: ${png.name}`);
  }
  const wrap = png.repeats && canRepeat ? gl.REPEAT : gl.CLAMP_TO_EDGE;
  const texture = gl.createTexture();
  gl.bindTexture(gl.TEXTURE_2D, texture);
  gl.texImage2D(gl.TEXTURE_2D, 0, gl.RGBA, gl.RGBA, gl.UNSIGNED_BYTE, image);
  gl.texParameteri(gl.TEXTURE_2D, gl.TEXTURE_MIN_FILTER, gl.LINEAR);
  gl.texParameteri(gl.TEXTURE_2D, gl.TEXTURE_WRAP_S, wrap);
  gl.texParameteri(gl.TEXTURE_2D, gl.TEXTURE_WRAP_T, wrap);
  gl.bindTexture(gl.TEXTURE_2D, null);
  return bridge.add(texture);
}
