// The keys and the page's buttons.

/** @type {Record<string, string>} */
const KEYS = {
  ArrowUp: "ahead",
  KeyW: "ahead",
  ArrowDown: "back",
  KeyS: "back",
  ArrowLeft: "left",
  KeyA: "left",
  ArrowRight: "right",
  KeyD: "right",
  Space: "jump",
};

export class Controls {
  /** @type {Set<string>} */
  #held = new Set();
  /** @type {Set<string>} */
  #pressed = new Set(); // since the last tick, so that a quick tap counts

  constructor() {
    addEventListener("keydown", (event) => {
      if (KEYS[event.code] && !event.ctrlKey && !event.metaKey && !event.altKey) {
        event.preventDefault();
        this.#press(KEYS[event.code]);
      }
    });
    addEventListener("keyup", (event) => this.#held.delete(KEYS[event.code]));
    addEventListener("blur", () => this.#held.clear());
    addEventListener("contextmenu", (event) => event.preventDefault());
    for (const button of document.querySelectorAll("button")) {
      const release = () => this.#held.delete(button.name);
      button.onpointerdown = () => this.#press(button.name);
      button.onpointerup = button.onpointerleave = button.onpointercancel = release;
    }
  }

  /** What is asked for in this tick. */
  read() {
    const asked = new Set([...this.#held, ...this.#pressed]);
    this.#pressed.clear();
    return asked;
  }

  /** @param {string} name */
  #press(name) {
    this.#held.add(name);
    this.#pressed.add(name);
  }
}
