// A menu whose choices come from the server.
import { el } from "../core/dom.js";

/** @import { Key } from "./types.js" */

export class Menu {
  /** @type {[?Key, string][]} */
  #choices = [];
  #byMouse = false;

  /** @param {string} label @param {(key: ?Key) => unknown} changed */
  constructor(label, changed) {
    this.node = el("select", { "aria-label": label, title: label });
    this.node.addEventListener("pointerdown", () => this.#usedBy({ mouse: true }));
    this.node.addEventListener("keydown", () => this.#usedBy({ mouse: false }));
    this.node.addEventListener("change", () => {
      if (this.#byMouse) this.node.blur(); // which hands the keys back to the page
      changed(this.key);
    });
  }

  /** @param {{mouse: boolean}} means */
  #usedBy({ mouse }) {
    this.#byMouse = mouse;
  }

  get key() {
    return this.#choices[this.node.selectedIndex]?.[0] ?? null;
  }

  /** Sets the choices. They are rebuilt only if they have changed, since that closes the menu. @param {[?Key, string][]} choices @param {?Key} chosen */
  offer(choices, chosen) {
    if (JSON.stringify(choices) !== JSON.stringify(this.#choices)) {
      this.node.replaceChildren(...choices.map(([key, name]) => el("option", { value: key ?? "" }, name)));
    }
    this.#choices = choices;
    this.node.selectedIndex = choices.findIndex(([key]) => key === chosen);
  }
}
