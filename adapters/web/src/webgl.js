// The OpenGL ES 2 functions of wasm/webgl.h, on WebGL.

/** @import { Heap } from "./runtime.js" */

const EXTENSIONS = [
  "OES_standard_derivatives",
  "WEBGL_compressed_texture_astc",
  "WEBGL_compressed_texture_etc",
  "WEBGL_compressed_texture_etc1",
];

// These take only numbers, in both APIs.
const PLAIN_CALLS = `activeTexture blendFuncSeparate cullFace depthFunc depthMask disable
  disableVertexAttribArray drawArrays drawElements enable enableVertexAttribArray frontFace
  pixelStorei scissor texParameteri vertexAttrib4f vertexAttribPointer`.split(/\s+/);

/** The numbers by which C knows WebGL's objects. 0 is none. */
class Numbering {
  /** @type {any[]} */
  objects = [null];
  /** @type {number[]} */
  #unused = [];

  /** @param {unknown} object */
  add = (object) => {
    const id = this.#unused.pop() ?? this.objects.length;
    this.objects[id] = object;
    return id;
  };

  /** @param {number} id */
  take = (id) => {
    const object = this.objects[id] ?? null;
    if (object) {
      this.objects[id] = null;
      this.#unused.push(id);
    }
    return object;
  };

  /** Drops a lost context's objects. Their numbers are not used again, as C may still hold some. */
  forget() {
    this.objects.fill(null);
  }
}

/** @type {(gl: WebGLRenderingContext, heap: Heap, ids: Numbering) => WebAssembly.ModuleImports} */
function dataImports(gl, heap, { objects, add, take }) {
  /** @type {(create: () => unknown) => (count: number, at: number) => void} */
  const generator = (create) => (count, at) => {
    heap.integers(at, count).set(Array.from({ length: count }, () => add(create())));
  };
  /** @type {(remove: (object: any) => void) => (count: number, at: number) => void} */
  const deleter = (remove) => (count, at) => {
    heap.integers(at, count).forEach((id) => remove(take(id)));
  };

  /** @satisfies {Record<string, (...values: number[]) => unknown>} */
  const imports = {
    glGenBuffers: generator(() => gl.createBuffer()),
    glDeleteBuffers: deleter((buffer) => gl.deleteBuffer(buffer)),
    glBindBuffer: (target, id) => gl.bindBuffer(target, objects[id]),
    glBufferData: (target, size, at, usage) =>
      at ? gl.bufferData(target, heap.bytes(at, size), usage) : gl.bufferData(target, size, usage),
    glBufferSubData: (target, offset, size, at) =>
      gl.bufferSubData(target, offset, heap.bytes(at, size)),

    glGenTextures: generator(() => gl.createTexture()),
    glDeleteTextures: deleter((texture) => gl.deleteTexture(texture)),
    glBindTexture: (target, id) => gl.bindTexture(target, objects[id]),
    glTexImage2D(target, level, stored, width, height, border, format, type, at) {
      const bytes = heap.bytes(at, width * height * (type === gl.UNSIGNED_BYTE ? 4 : 2));
      const texels = type === gl.UNSIGNED_BYTE ? bytes : new Uint16Array(bytes.slice().buffer);
      gl.texImage2D(target, level, stored, width, height, border, format, type, texels);
    },
    glCompressedTexImage2D: (target, level, format, width, height, border, size, at) =>
      gl.compressedTexImage2D(target, level, format, width, height, border, heap.bytes(at, size)),
  };
  return imports;
}

/** @type {(gl: WebGLRenderingContext, heap: Heap, ids: Numbering) => WebAssembly.ModuleImports} */
function shaderImports(gl, heap, { objects, add, take }) {
  /** @type {(log: string | null, size: number, at: number) => void} */
  function putLog(log, size, at) {
    new TextEncoder().encodeInto(log ?? "", heap.bytes(at, size).fill(0).subarray(0, -1));
  }

  /** @satisfies {Record<string, (...values: number[]) => unknown>} */
  const imports = {
    glCreateShader: (type) => add(gl.createShader(type)),
    glDeleteShader: (id) => gl.deleteShader(take(id)),
    glShaderSource(id, count, texts) {
      const pieces = Array.from(heap.integers(texts, count), (at) => heap.text(at));
      gl.shaderSource(objects[id], pieces.join(""));
    },
    glCompileShader: (id) => gl.compileShader(objects[id]),
    glGetShaderiv: (id, name, at) =>
      heap.integers(at, 1).fill(gl.getShaderParameter(objects[id], name)),
    glGetShaderInfoLog: (id, size, _, at) => putLog(gl.getShaderInfoLog(objects[id]), size, at),

    glCreateProgram: () => add(gl.createProgram()),
    glDeleteProgram: (id) => gl.deleteProgram(take(id)),
    glAttachShader: (id, shader) => gl.attachShader(objects[id], objects[shader]),
    glBindAttribLocation: (id, index, name) =>
      gl.bindAttribLocation(objects[id], index, heap.text(name)),
    glLinkProgram: (id) => gl.linkProgram(objects[id]),
    glGetProgramiv: (id, name, at) =>
      heap.integers(at, 1).fill(gl.getProgramParameter(objects[id], name)),
    glGetProgramInfoLog: (id, size, _, at) => putLog(gl.getProgramInfoLog(objects[id]), size, at),
    glUseProgram: (id) => gl.useProgram(objects[id]),

    glGetUniformLocation: (id, name) => add(gl.getUniformLocation(objects[id], heap.text(name))),
    glUniform1f: (id, value) => gl.uniform1f(objects[id], value),
    glUniform1i: (id, value) => gl.uniform1i(objects[id], value),
    glUniform3fv: (id, count, at) => gl.uniform3fv(objects[id], heap.floats(at, 3 * count)),
    glUniform4fv: (id, count, at) => gl.uniform4fv(objects[id], heap.floats(at, 4 * count)),
    glUniformMatrix3fv: (id, count, _, at) =>
      gl.uniformMatrix3fv(objects[id], false, heap.floats(at, 9 * count)),
    glUniformMatrix4fv: (id, count, _, at) =>
      gl.uniformMatrix4fv(objects[id], false, heap.floats(at, 16 * count)),
  };
  return imports;
}

/**
 * @param {WebGLRenderingContext | WebGL2RenderingContext} gl
 * @param {Heap} heap
 */
export function createBridge(gl, heap) {
  const isWebgl2 = "texStorage2D" in gl;
  const ids = new Numbering();
  const enableExtensions = () => EXTENSIONS.filter((name) => gl.getExtension(name));
  let extensions = enableExtensions();
  let awaitsRestore = false;
  /** @type {Record<string, number>} */
  const strings = {};

  /** @satisfies {Record<string, (...values: number[]) => unknown>} */
  const queries = {
    glGetString(name) {
      const version = `OpenGL ES ${isWebgl2 ? 3 : 2}.0`;
      const text = name === gl.VERSION ? version : extensions.map((e) => `GL_${e}`).join(" ");
      return (strings[text] ??= heap.copyText(text));
    },
    glGetIntegerv(name, at) {
      const NUM_COMPRESSED_TEXTURE_FORMATS = 0x86a2; // which WebGL lacks
      const value =
        name === NUM_COMPRESSED_TEXTURE_FORMATS
          ? gl.getParameter(gl.COMPRESSED_TEXTURE_FORMATS)?.length
          : gl.getParameter(name);
      const values = value?.length === undefined ? [value] : value;
      heap.integers(at, values.length).set(values);
    },
  };
  const plainCalls = PLAIN_CALLS.map((name) => [
    `gl${name[0].toUpperCase()}${name.slice(1)}`,
    Reflect.get(gl, name).bind(gl),
  ]);

  return {
    imports: {
      ...Object.fromEntries(plainCalls),
      ...queries,
      ...dataImports(gl, heap, ids),
      ...shaderImports(gl, heap, ids),
    },
    isWebgl2,
    add: ids.add,
    take: ids.take,
    isReady: () => !awaitsRestore && !gl.isContextLost(),

    /** @param {Event} event */
    onLost(event) {
      event.preventDefault(); // or the browser never gives it back
      awaitsRestore = true;
    },
    reset() {
      ids.forget();
      extensions = enableExtensions();
      awaitsRestore = false;
    },
  };
}
