// Copies cameras to and from mbj_gl_camera.

/** @import { Camera } from "./index.js" */
/** @import { Runtime } from "./runtime.js" */

/** @type {(runtime: Runtime, camera: Camera) => number} */
export function putCamera(runtime, { target, distance, yaw, pitch, fieldOfView, nearPlane }) {
  return runtime.slot(0, [...target, distance, yaw, pitch, fieldOfView, nearPlane]);
}

/** @type {(runtime: Runtime, at: number) => Camera} */
export function getCamera(runtime, at) {
  const [x, y, z, distance, yaw, pitch, fieldOfView, nearPlane] = runtime.heap.floats(at, 8);
  return { target: [x, y, z], distance, yaw, pitch, fieldOfView, nearPlane };
}
