// The controls and tables under a lesson's picture.
import { button, el, setText } from "../core/dom.js";

/** @import { Attributes } from "../core/dom.js" */

const ROOM_FOR_VALUE = 4.4; // ems; a width that followed the value would move the slider while it is dragged

export class Slider {
  #shown = el("b");

  /** @param {string} label @param {Attributes} limits @param {() => void} changed */
  constructor(label, limits, changed) {
    this.input = el("input", { type: "range", "aria-label": label, ...limits, oninput: changed });
    this.node = el("label", { class: "dv-slider", style: `flex-basis: ${0.5 * label.length + ROOM_FOR_VALUE}em` }, el("span", {}, `${label} `, this.#shown), this.input);
  }

  get value() {
    return this.input.valueAsNumber;
  }

  /** @param {string} text The value in words. */
  say(text) {
    setText(this.#shown, text);
    this.input.setAttribute("aria-valuetext", text);
  }
}

/** A row of buttons of which one is pressed. */
export class Tabs {
  /** @param {string} label @param {string[]} names @param {() => void} changed */
  constructor(label, names, changed) {
    this.value = names[0];
    this.changed = changed;
    const buttons = names.map((name) => button(name, () => this.choose(name), { "aria-pressed": name === this.value }));
    this.node = el("div", { class: "dv-tabs", role: "group", "aria-label": label }, buttons);
  }

  /** @param {string} name */
  choose(name) {
    this.value = name;
    for (const node of this.node.children) node.setAttribute("aria-pressed", String(node.textContent === name));
    this.changed();
  }
}

/** The first row and the first column are headings. @param {string[][]} rows */
export function table([header, ...rows]) {
  const head = el("tr", {}, header.map((cell) => (cell ? el("th", { scope: "col" }, cell) : el("td"))));
  const body = rows.map(([name, ...cells]) => el("tr", {}, el("th", { scope: "row" }, name), cells.map((cell) => el("td", {}, cell))));
  return el("table", {}, head, body);
}
