import { createCrowd, CROWD_SIZE } from "./crowd.js";
import { listenToGestures } from "./gestures.js";
import { addElement, addMenu, createPanel } from "./panel.js";
import { createRenderer, SHADINGS } from "./renderer.js";
import { viewLevel, viewModel } from "./views.js";

/** @import { Asset, Camera, Player, Renderer } from "./index.js" */
/** @import { View } from "./views.js" */
/** @typedef {WebGLRenderingContext | WebGL2RenderingContext} Context */

const LONGEST_STEP_SECONDS = 0.1;
const MOST_PIXEL_RATIO = 2;
const MOST_WARNINGS = 4;

/** @param {Context} gl */
function describeContext(gl) {
  const names = gl.getExtension("WEBGL_debug_renderer_info");
  const version = gl instanceof WebGLRenderingContext ? 1 : 2;
  const gpu = gl.getParameter(names ? names.UNMASKED_RENDERER_WEBGL : gl.RENDERER);
  return `${gl.drawingBufferWidth} × ${gl.drawingBufferHeight} pixels, WebGL ${version}, ${gpu}`;
}

/** @implements {Player} */
class PanelPlayer {
  isPaused = false;
  #panel;
  #gl;
  #renderer;
  /** @type {View} */
  #view;
  /** @type {ReturnType<typeof createCrowd> | null} */
  #crowd = null;
  #subject = 0;
  #shading = 0;
  #lastTime = performance.now();
  #request = 0;

  /**
   * @param {ReturnType<typeof createPanel>} panel
   * @param {Context} gl
   * @param {Renderer} renderer
   * @param {Asset} asset
   */
  constructor(panel, gl, renderer, asset) {
    this.#panel = panel;
    this.#gl = gl;
    this.#renderer = renderer;
    this.asset = asset;
    this.#view = this.#openView();
    listenToGestures(
      panel.canvas,
      (right, down) => this.#view.drag(right, down),
      (growth) => this.#view.pinch(growth),
    );
    this.#drawFrame();
  }

  get instance() {
    return this.#view.instance;
  }

  get camera() {
    return this.#view.camera;
  }

  set camera(camera) {
    this.#view.camera = camera;
  }

  destroy() {
    cancelAnimationFrame(this.#request);
    this.#renderer.destroy();
    this.#panel.host.remove();
    // A browser allows only a few contexts, and would otherwise take the page's oldest away.
    this.#gl.getExtension("WEBGL_lose_context")?.loseContext();
  }

  /** Fills the bar for the chosen subject: the whole file, or one of its models. */
  #openView() {
    const { bar, canvas } = this.#panel;
    const { level, models } = this.asset;
    const model = this.#subject > 0 ? models[this.#subject - 1] : undefined;
    bar.replaceChildren();
    if (level || models.length > 1) {
      addMenu(bar, "Show", [level ? "(level)" : "(all)", ...models], this.#subject, (index) => {
        const before = this.#view;
        this.#subject = index;
        this.#view = this.#openView();
        before.close();
      });
    }
    addMenu(bar, "Shading", SHADINGS, this.#shading, (index) => {
      this.#renderer.setShading(SHADINGS[(this.#shading = index)]);
    });
    if (level && this.#subject === 0) {
      return viewLevel(level, bar, canvas);
    }
    const view = viewModel(this.asset, model, bar);
    this.#fitToWidth(view.camera);
    if (view.instance?.clip) {
      this.#addPauseButton();
    }
    addElement(bar, "button", { textContent: `Time ${CROWD_SIZE}`, onclick: this.#startCrowd });
    return view;
  }

  #addPauseButton() {
    const pauseLabel = () => (this.isPaused ? "Play" : "Pause");
    const pause = addElement(this.#panel.bar, "button", { textContent: pauseLabel() });
    pause.onclick = () => {
      this.isPaused = !this.isPaused;
      pause.textContent = pauseLabel();
    };
  }

  /** @param {Camera} camera which frames a square, where a phone is narrower */
  #fitToWidth(camera) {
    const { clientWidth, clientHeight } = this.#panel.canvas;
    if (clientWidth > 0 && clientWidth < clientHeight) {
      camera.distance *= clientHeight / clientWidth;
    }
  }

  #startCrowd = () => {
    const { instance, model, skin } = this.#view;
    if (instance && !this.#crowd) {
      this.#crowd = createCrowd(this.asset, model, instance, skin);
      this.#fitToWidth(this.#crowd.camera);
      this.#panel.bar.inert = true;
      this.#panel.status.textContent = "Timing…";
    }
  };

  /** @param {string} text */
  #endCrowd(text) {
    this.#crowd?.remove();
    this.#crowd = null;
    this.#panel.bar.inert = false;
    this.#panel.status.textContent = text;
  }

  /** @param {Camera} camera */
  #begin(camera) {
    const gl = this.#gl;
    const { canvas } = this.#panel;
    const ratio = Math.min(devicePixelRatio, MOST_PIXEL_RATIO);
    const width = Math.max(Math.round(canvas.clientWidth * ratio), 1);
    const height = Math.max(Math.round(canvas.clientHeight * ratio), 1);
    if (canvas.width !== width || canvas.height !== height) {
      Object.assign(canvas, { width, height });
    }
    gl.viewport(0, 0, gl.drawingBufferWidth, gl.drawingBufferHeight);
    gl.clearColor(0.35, 0.39, 0.49, 1);
    gl.clear(gl.COLOR_BUFFER_BIT | gl.DEPTH_BUFFER_BIT);
    const { view, projection } = this.#renderer.cameraMatrices(camera, width / height);
    this.#renderer.begin(view, projection);
  }

  #drawFrame = () => {
    this.#request = requestAnimationFrame(this.#drawFrame);
    const start = performance.now();
    const elapsed = start - this.#lastTime;
    const seconds = Math.min(elapsed / 1000, LONGEST_STEP_SECONDS);
    this.#lastTime = start;
    if (this.#crowd && this.#gl.isContextLost()) {
      this.#endCrowd("The timing stopped, as the browser took the GPU away.");
    }
    if (!this.#crowd) {
      this.#view.advance(seconds, this.isPaused);
      this.#begin(this.#view.camera);
      this.#view.draw();
      this.#renderer.end();
      return;
    }
    this.#begin(this.#crowd.camera);
    this.#crowd.draw(seconds);
    this.#renderer.end();
    const figures = this.#crowd.record(elapsed, performance.now() - start);
    if (figures) {
      this.#endCrowd(`${figures}\n${describeContext(this.#gl)}`);
    }
  };
}

/** @type {typeof import("./index.js").createPlayer} */
export async function createPlayer(parent, source, options = {}) {
  const panel = createPanel(parent);
  /** @type {Set<string>} */
  const warnings = new Set();
  const showWarning = (/** @type {string} */ message) => {
    panel.status.textContent = [...warnings.add(message)].slice(0, MOST_WARNINGS).join("\n");
  };
  /** @type {Renderer | undefined} */
  let renderer;
  try {
    /** @type {WebGLContextAttributes} */
    const settings = { alpha: false };
    const gl =
      panel.canvas.getContext("webgl2", settings) ?? panel.canvas.getContext("webgl", settings);
    if (!gl) {
      throw new Error("this browser has no WebGL");
    }
    renderer = await createRenderer(gl, { warn: showWarning, ...options });
    return new PanelPlayer(panel, gl, renderer, await renderer.load(source));
  } catch (error) {
    renderer?.destroy();
    panel.host.remove();
    throw error;
  }
}
