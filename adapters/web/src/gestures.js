// Turns a mouse, a wheel and fingers into drags and pinches.

const WHEEL_PIXELS_TO_DOUBLE = 500;
const WHEEL_LINE_PIXELS = 30;

/**
 * @param {HTMLElement} element
 * @param {(right: number, down: number) => void} onDrag in CSS pixels
 * @param {(growth: number) => void} onPinch above 1 as fingers part
 */
export function listenToGestures(element, onDrag, onPinch) {
  /** @type {Map<number, PointerEvent>} */
  const pointers = new Map();
  /** @type {(a: PointerEvent, b: PointerEvent) => number} */
  const gap = (a, b) => Math.max(Math.hypot(a.clientX - b.clientX, a.clientY - b.clientY), 1);

  element.addEventListener("pointerdown", (event) => {
    element.setPointerCapture(event.pointerId);
    pointers.set(event.pointerId, event);
  });
  element.addEventListener("pointermove", (event) => {
    const last = pointers.get(event.pointerId);
    if (!last) {
      return;
    }
    const other = [...pointers.values()].find((pointer) => pointer !== last);
    if (other) {
      onPinch(gap(event, other) / gap(last, other));
    } else {
      onDrag(event.clientX - last.clientX, event.clientY - last.clientY);
    }
    pointers.set(event.pointerId, event);
  });
  element.onpointerup = element.onpointercancel = (event) => pointers.delete(event.pointerId);
  element.addEventListener(
    "wheel",
    (event) => {
      event.preventDefault();
      const pixels = event.deltaY * (event.deltaMode ? WHEEL_LINE_PIXELS : 1);
      onPinch(2 ** (-pixels / WHEEL_PIXELS_TO_DOUBLE));
    },
    { passive: false },
  );
}
