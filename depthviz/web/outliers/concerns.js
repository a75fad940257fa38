// What needs a look: suspected codes with their histograms, and the flags by kind.
import { button, el } from "../core/dom.js";
import { whole } from "../core/numbers.js";

const BAR_HEIGHT = 24;

export class Concerns {
  #list = el("ul", { class: "dv-concerns" });
  #shown = "";
  root = el("section", { class: "dv-panel dv-to-look", "aria-label": "To look at" }, el("b", {}, "To look at"), this.#list);

  // `declare(column, typed, isCode)` hears the answer on a code.
  constructor(send, declare) {
    this.send = send;
    this.declare = declare;
  }

  update({ concerns, gathering, isSorting }) {
    const shown = JSON.stringify([concerns, gathering, isSorting]);
    if (shown === this.#shown) return;
    this.#shown = shown;
    const items = [
      ...concerns.filter(({ histogram }) => histogram).map((concern) => this.#code(concern)),
      ...(gathering ? [this.#gathering(gathering)] : []),
      ...concerns.filter(({ histogram }) => !histogram).map((concern) => this.#kind(concern)),
    ];
    const remark = isSorting ? "Sorting the flags…" : "No flag is left to review. The plot may show more.";
    if (isSorting || !items.length) items.push(el("li", { class: "dv-soft" }, remark));
    this.#list.replaceChildren(...items);
  }

  #picker({ name, text }, ...more) {
    const onclick = () => this.send("pickConcern", { concern: name });
    return el("button", { type: "button", class: "dv-picker", title: "Pick these rows", onclick }, el("span", {}, text), more);
  }

  #kind(concern) {
    return el("li", {}, this.#picker(concern, " ", el("b", {}, whole(concern.count))));
  }

  #code(concern) {
    const answer = (name, isCode) => button(name, () => this.declare(concern.column, String(concern.value), isCode));
    const line = el("div", { class: "dv-line" }, histogramOf(concern.histogram), "Missing?", answer("Yes", true), answer("No", false));
    return el("li", { class: "dv-code" }, this.#picker(concern), line);
  }

  #gathering({ text, column }) {
    const judge = button(`Judge within ${column}`, () => this.send("group", { column }));
    return el("li", { class: "dv-code" }, el("p", {}, text), el("div", { class: "dv-line" }, judge));
  }
}

// On a square-root scale, so that a few cells show beside thousands.
function histogramOf({ bars, bar, ends }) {
  const tallest = Math.sqrt(Math.max(...bars));
  const rectangles = bars.map((count, k) => {
    const height = count && Math.max(2, (BAR_HEIGHT * Math.sqrt(count)) / tallest);
    return el("rect", { x: k, y: BAR_HEIGHT - height, width: 0.85, height, fill: k === bar ? PALETTE.dropped : PALETTE.active });
  });
  const label = `The column's histogram, from ${ends[0]} to ${ends[1]}`;
  const frame = { viewBox: `0 0 ${bars.length} ${BAR_HEIGHT}`, preserveAspectRatio: "none", role: "img", "aria-label": label };
  const [low, high] = ends.map((end) => el("small", { class: "dv-soft" }, end));
  return el("span", { class: "dv-histogram" }, low, el("svg", frame, el("title", {}, label), rectangles), high);
}
