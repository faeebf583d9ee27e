// Starts the page of `mbjtool export -o X.html`.
import { createPlayer } from "../src/player.js";

/** @param {string} id of an element that holds a zlib stream, in base64 */
function unpackElement(id) {
  const text = atob(document.getElementById(id)?.textContent ?? "");
  const bytes = new Uint8Array(text.length).map((_, index) => text.charCodeAt(index));
  const stream = new Blob([bytes]).stream().pipeThrough(new DecompressionStream("deflate"));
  return new Response(stream).arrayBuffer();
}

try {
  const [wasm, file] = await Promise.all(["wasm", "file"].map(unpackElement));
  // For the browser's console.
  Object.assign(globalThis, { player: await createPlayer(document.body, file, { wasm }) });
} catch (error) {
  document.body.textContent = `The player cannot start. ${error}`;
}
