// The player's elements. Text goes in only as text, never as markup.

const STYLE = `
.player { position: relative; display: flex; flex-direction: column; height: 100%;
  background: #22262f; color: #fff; font: 14px/18px system-ui, sans-serif }
.view { position: relative; flex: 1; min-height: 0 }
canvas { position: absolute; width: 100%; height: 100%; touch-action: none; outline: none }
output { position: absolute; max-height: 50%; margin: 8px; overflow: auto; white-space: pre-line;
  overflow-wrap: anywhere; text-shadow: 0 1px 2px #000 }
.bar { display: flex; flex-wrap: wrap; gap: 6px; align-items: end; padding: 8px }
label { display: grid; flex: 1 1 100px; max-width: 240px; font-size: 12px }
select, button { min-width: 44px; height: 44px; padding: 0 8px; border: 0; border-radius: 6px;
  background: #3c4354; color: inherit; font: 16px system-ui, sans-serif }
select { width: 100% }
button { touch-action: none; -webkit-user-select: none; user-select: none }
.bar[inert] { opacity: .5 }`;

/**
 * @template {keyof HTMLElementTagNameMap} Tag
 * @param {ParentNode} parent
 * @param {Tag} tag
 * @param {Partial<HTMLElement>} [properties]
 * @returns {HTMLElementTagNameMap[Tag]}
 */
export function addElement(parent, tag, properties) {
  return parent.appendChild(Object.assign(document.createElement(tag), properties));
}

/** @param {HTMLElement} parent */
export function createPanel(parent) {
  const host = addElement(parent, "div");
  host.style.height = "100%";
  const root = host.attachShadow({ mode: "open" });
  addElement(root, "style", { textContent: STYLE });
  const player = addElement(root, "div", { className: "player" });
  const view = addElement(player, "div", { className: "view" });
  return {
    host,
    canvas: addElement(view, "canvas", { tabIndex: 0, ariaLabel: "The 3D view" }),
    status: addElement(view, "output"),
    bar: addElement(player, "div", { className: "bar" }),
  };
}

/**
 * A menu, unless there is nothing to choose between.
 * @param {HTMLElement} bar
 * @param {string} title
 * @param {readonly string[]} choices
 * @param {number} chosen
 * @param {(index: number) => void} onChoice
 */
export function addMenu(bar, title, choices, chosen, onChoice) {
  if (choices.length < 2) {
    return null;
  }
  const menu = addElement(addElement(bar, "label", { textContent: title }), "select");
  menu.ariaLabel = title;
  menu.onchange = () => onChoice(menu.selectedIndex);
  choices.forEach((choice) => addElement(menu, "option", { textContent: choice }));
  menu.selectedIndex = chosen;
  return menu;
}
