// The WebAssembly module: its memory, and its reports as exceptions.
import { createBridge } from "./webgl.js";

/** @import { Source, RendererOptions } from "./index.js" */
/** @typedef {Awaited<ReturnType<typeof createRuntime>>} Runtime */
/** @typedef {{problem: string, subject: string}} Report */

const SLOT_BYTES = 128;
const SLOT_COUNT = 3;

/** @param {Source} source */
export async function readSource(source) {
  if (ArrayBuffer.isView(source)) {
    return new Uint8Array(source.buffer, source.byteOffset, source.byteLength);
  }
  if (source instanceof ArrayBuffer) {
    return new Uint8Array(source);
  }
  const response = await fetch(source);
  if (!response.ok) {
    throw new Error(`${source}: the server answered ${response.status}`);
  }
  return new Uint8Array(await response.arrayBuffer());
}

/** @param {Report} report */
function describeReport({ problem, subject }) {
  return subject ? `${problem}: ${subject}` : problem;
}

/** The module's memory. Growth detaches every view, so none may be kept across a call into it. */
export class Heap {
  /** @type {Record<string, (...values: number[]) => number>} */
  c = {};
  #memory = new WebAssembly.Memory({ initial: 0 });
  #floats = new Float32Array();

  /** @param {WebAssembly.Exports} exports */
  attach(exports) {
    this.c = /** @type {any} */ (exports);
    this.#memory = /** @type {WebAssembly.Memory} */ (exports.memory);
  }

  get #allFloats() {
    if (this.#floats.length === 0) {
      this.#floats = new Float32Array(this.#memory.buffer);
    }
    return this.#floats;
  }

  /** @type {(at: number, count: number) => Float32Array} */
  floats = (at, count) => this.#allFloats.subarray(at / 4, at / 4 + count);

  /** @type {(at: number, count: number) => Int32Array} */
  integers = (at, count) => new Int32Array(this.#memory.buffer, at, count);

  /** @type {(at: number, count?: number) => Uint8Array<ArrayBuffer>} */
  bytes = (at, count) => new Uint8Array(this.#memory.buffer, at, count);

  /** @param {number} at */
  text(at) {
    return at ? new TextDecoder().decode(this.bytes(at, this.bytes(at).indexOf(0))) : "";
  }

  /** @param {Uint8Array} bytes */
  copy(bytes) {
    const at = this.c.web_allocate(bytes.length);
    if (!at) {
      throw new Error(`there is no memory for ${bytes.length} bytes`);
    }
    this.bytes(at).set(bytes);
    return at;
  }

  /** @param {string} text */
  copyText(text) {
    return this.copy(new TextEncoder().encode(`${text}\0`));
  }
}

/**
 * @param {WebGLRenderingContext | WebGL2RenderingContext} gl
 * @param {RendererOptions} options
 */
export async function createRuntime(gl, options) {
  const warn = options.warn ?? console.warn;
  const heap = new Heap();
  const bridge = createBridge(gl, heap);
  /** @type {Report[] | null} */
  let gathered = null;

  /** @type {(context: number, problem: number, subject: number) => void} */
  function report(_, problem, subject) {
    const entry = { problem: heap.text(problem), subject: heap.text(subject) };
    if (gathered) {
      gathered.push(entry);
    } else {
      warn(describeReport(entry));
    }
  }

  const code = await readSource(options.wasm ?? new URL("../mbj.wasm", import.meta.url));
  const imports = { gl: bridge.imports, Math: /** @type {any} */ (Math), host: { report } };
  heap.attach((await WebAssembly.instantiate(code.slice(), imports)).instance.exports);
  const slots = heap.copy(new Uint8Array(SLOT_COUNT * SLOT_BYTES));

  return {
    gl,
    heap,
    bridge,
    warn,
    c: heap.c,

    /**
     * Runs a call that gives 0 when it fails, and throws what it reported then.
     * @param {() => number} call
     * @param {(report: Report, result: number) => boolean} [isHandled] so not worth a warning
     */
    checked(call, isHandled) {
      const reports = (gathered = /** @type {Report[]} */ ([]));
      let result;
      try {
        result = call();
      } finally {
        gathered = null;
      }
      if (!result) {
        throw new Error(reports.map(describeReport).join("; ") || "the call failed");
      }
      for (const entry of reports.filter((entry) => !isHandled?.(entry, result))) {
        warn(describeReport(entry));
      }
      return result;
    },

    /**
     * checked(), for a call that takes a name.
     * @param {string | null | undefined} name
     * @param {(name: number) => number} call
     */
    checkedWithName(name, call) {
      const at = name === null || name === undefined ? 0 : heap.copyText(name);
      try {
        return this.checked(() => call(at));
      } finally {
        heap.c.web_release(at);
      }
    },

    /**
     * Room for up to 32 floats of one argument, which lasts until that slot is next used.
     * @param {number} index
     * @param {ArrayLike<number>} [values]
     */
    slot(index, values = []) {
      const at = slots + index * SLOT_BYTES;
      heap.floats(at, SLOT_BYTES / 4).set(values);
      return at;
    },

    /**
     * The same for integers, which are rounded down.
     * @param {number} index
     * @param {Iterable<number>} values
     */
    integerSlot(index, values) {
      const at = slots + index * SLOT_BYTES;
      heap.integers(at, SLOT_BYTES / 4).set([...values].map(Math.floor));
      return at;
    },
  };
}

/** A pointer into the module, which refuses to be used once it or its owner is freed. */
export class Handle {
  /**
   * @param {string} kind
   * @param {number} pointer
   * @param {Handle} [owner]
   */
  constructor(kind, pointer, owner) {
    this.kind = kind;
    this.pointer = pointer;
    this.owner = owner;
  }

  /** @returns {number} */
  get() {
    this.owner?.get();
    if (!this.pointer) {
      throw new Error(`the ${this.kind} has been freed`);
    }
    return this.pointer;
  }

  /** Gives the pointer for the last time. */
  take() {
    const pointer = this.get();
    this.pointer = 0;
    return pointer;
  }
}
