// A slider over the rounds, drawn as the points left after each, with the cost so far as a line.
import { el, whole } from "../core/dom.js";

export class Timeline {
  constructor(moved) {
    this.slider = el("input", { type: "range", "aria-label": "Round", oninput: () => moved(Number(this.slider.value)) });
    this.picture = el("svg", { preserveAspectRatio: "none", "aria-hidden": "true" });
    this.caption = el("span", { class: "dv-soft" });
    this.node = el("div", { class: "dv-timeline" }, el("div", {}, this.picture, this.slider), this.caption);
  }

  show(run, number) {
    const rounds = [{ left: run.n, cost: 0 }, ...run.rounds].slice(run.first);
    const top = Math.max(run.exactAll, rounds.at(-1).cost);
    const bars = rounds.map(({ left }, k) => {
      const height = 0.06 + (0.94 * Math.log1p(left)) / Math.log1p(run.n);
      const opacity = k + run.first === number ? 1 : k + run.first < number ? 0.5 : 0.18;
      return el("rect", { x: k + 0.08, y: 1 - height, width: 0.84, height, fill: PALETTE.active, opacity });
    });
    const points = rounds.map(({ cost }, k) => `${k + 0.5},${0.97 - (0.94 * cost) / top}`).join(" ");
    this.picture.setAttribute("viewBox", `0 0 ${rounds.length} 1`);
    this.picture.replaceChildren(...bars, el("polyline", { points }));
    this.node.style.setProperty("--dv-rounds", rounds.length);
    Object.assign(this.slider, { min: run.first, max: run.length, value: number });
    const left = whole(run.round(number).left);
    this.slider.setAttribute("aria-valuetext", `Round ${number}: ${left} points left`);
    this.caption.textContent = `Bars: points left (log), now ${left}. Line: cost${top > run.exactAll ? ", above exact-all at the end" : "; top is exact-all"}.`;
  }
}
