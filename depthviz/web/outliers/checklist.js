// The list "To look at": suspected codes with their histograms, repairs, and rows that can be picked together.
import { el } from "../core/dom.js";
import { whole } from "../core/numbers.js";

/** @import { Payload, Send, SentHistogram, SentItem } from "./types.js" */

const BAR_HEIGHT = 24;

export class Checklist {
  #list = el("ul", { class: "dv-checklist" });
  #shown = "";
  root = el("section", { class: "dv-panel dv-to-look", "aria-label": "To look at" }, el("b", {}, "To look at"), this.#list);

  /** @param {Send} send @param {Send} step Sends a command together with the user's note. */
  constructor(send, step) {
    this.send = send;
    this.step = step;
  }

  /** @param {Payload} payload */
  update({ checklist, isSorting }) {
    const shown = JSON.stringify([checklist, isSorting]);
    if (shown === this.#shown) return;
    this.#shown = shown;
    const lines = checklist.map((item) => this.#line(item));
    const remark = isSorting ? "Sorting the flags…" : "No flag is left to review. The plot may show more.";
    if (isSorting || !lines.length) lines.push(el("li", { class: "dv-soft" }, remark));
    this.#list.replaceChildren(...lines);
  }

  /** @param {SentItem} item */
  #line(item) {
    if (item.kind === "rows") return el("li", {}, this.#picker(item));
    const head = item.kind === "group" ? el("p", {}, item.text) : this.#picker(item);
    // A zero is as likely to be real, so neither of its answers is a Yes.
    const [question, missing, real] = item.kind === "zero" ? ["", "Missing", "Real"] : ["Missing?", "Yes", "No"];
    const offer = item.histogram
      ? [histogramOf(item.histogram), question, this.#answer(item, missing, true), this.#answer(item, real, false)]
      : [item.examples && el("span", { class: "dv-examples dv-soft" }, item.examples), this.#answer(item, item.action, true)];
    return el("li", { class: "dv-offer" }, head, el("div", { class: "dv-line" }, offer));
  }

  /** @param {SentItem} item */
  #picker({ name, text, count }) {
    const onclick = () => this.send("pickItem", { item: name });
    const parts = [el("span", {}, text), count > 0 && " ", count > 0 && el("b", {}, whole(count))];
    return el("button", { type: "button", class: "dv-picker", title: "Pick these rows", onclick }, parts);
  }

  /** A double click answers once, though another offer may by then lie under the pointer. @param {SentItem} item @param {string} label @param {boolean} agrees */
  #answer({ name }, label, agrees) {
    const onclick = (/** @type {MouseEvent} */ { detail }) => detail < 2 && this.step("answer", { item: name, agrees });
    return el("button", { type: "button", onclick }, label);
  }
}

/** A histogram on a square-root scale, so that a few cells show beside thousands. @param {SentHistogram} histogram */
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
