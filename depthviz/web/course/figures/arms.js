// Pull eight arms by hand on a budget, and name the best.
import { button, el } from "../../core/dom.js";
import { paragraph } from "../../core/formulas.js";
import { Tabs, table } from "../controls.js";
import { Figure } from "../figure.js";
import { trianglesHolding } from "../maths/depths.js";
import { generator, threeOf } from "../maths/random.js";
import { POINT, cloudPlane, letterOf, ring, triangle } from "./common.js";

/** @typedef {{arm: number, corners: number[][], isHit: boolean}} Pull */

const [ONCE, FIVE, NAME] = ["Pull once", "Pull 5 times", "Name the best"];

export class Arms extends Figure {
  /** @type {Pull[]} */
  #pulls = [];
  /** @type {?number} */
  #named = null;
  #random = generator(0);

  /** @param {{points: number[][], box: number[], depths: number[], budget: number}} data */
  constructor(data) {
    super("Eight labelled points, and the triangle of the last pull");
    this.data = data;
    this.arms = [...data.points.keys()];
    this.action = new Tabs("What an arm's button does", [ONCE, FIVE, NAME], () => this.show());
    this.buttons = this.arms.map((arm) => button(letterOf(arm), () => this.#pressed(arm), { "aria-label": `Arm ${letterOf(arm)}` }));
    this.again = button("Again", () => this.#restart());
    this.controls.append(this.action.node, this.again, el("div", { class: "dv-arm-buttons" }, this.buttons));
  }

  finish() {
    for (let k = 0; k < this.data.budget; k++) this.#pull(k % this.arms.length);
    const hits = this.arms.map((arm) => this.#tally(arm).hits);
    this.#named = hits.indexOf(Math.max(...hits));
  }

  /** @param {number} arm */
  #pressed(arm) {
    if (this.action.value === NAME) {
      this.#named = arm;
      this.hasBeenTried = true;
    } else {
      const count = Math.min(this.action.value === FIVE ? 5 : 1, this.data.budget - this.#pulls.length);
      for (let k = 0; k < count; k++) this.#pull(arm);
    }
    this.show();
  }

  /** @param {number} arm */
  #pull(arm) {
    const corners = threeOf(this.data.points, this.#random);
    this.#pulls.push({ arm, corners, isHit: trianglesHolding(corners, this.data.points[arm]).length > 0 });
  }

  #restart() {
    this.#pulls = [];
    this.#named = null;
    this.action.choose(ONCE);
  }

  /** @param {number} arm */
  #tally(arm) {
    const pulls = this.#pulls.filter((pull) => pull.arm === arm);
    return { hits: pulls.filter((pull) => pull.isHit).length, pulls: pulls.length };
  }

  numbers() {
    const arm = this.#pulls.at(-1)?.arm ?? 0;
    const { hits, pulls } = this.#tally(arm);
    return { arm: letterOf(arm), hits, pulls, estimate: pulls ? (hits / pulls).toFixed(2) : "?" };
  }

  #sentence() {
    const { depths, budget } = this.data;
    const best = depths.indexOf(Math.max(...depths));
    if (this.#named === best) return `**Right:** ${letterOf(best)} has the highest mean reward.`;
    if (this.#named !== null) return `You named ${letterOf(this.#named)}, but **the best arm is ${letterOf(best)}**.`;
    const last = this.#pulls.at(-1);
    const paid = last ? `The last triangle ${last.isHit ? "holds" : "misses"} ${letterOf(last.arm)}: reward ${Number(last.isHit)}.` : "Press a letter to pull its arm.";
    const left = budget - this.#pulls.length;
    return `${paid} ${left ? `Pulls left: **${left}**.` : "**No pull is left:** name the best."}`;
  }

  describe() {
    const isSpent = this.#pulls.length === this.data.budget && this.action.value !== NAME;
    for (const node of this.buttons) node.setAttribute("aria-disabled", String(isSpent));
    const tallies = this.arms.map((arm) => this.#tally(arm));
    const rows = [
      ["Arm", ...this.arms.map(letterOf)],
      ["Paid", ...tallies.map(({ hits, pulls }) => `${hits}/${pulls}`)],
      ["Mean", ...this.data.depths.map((depth) => (this.#named === null ? "?" : depth.toFixed(2)))],
    ];
    const legend = [{ ...POINT, name: "arm" }, ring("last pulled"), triangle("its triangle, filled if it pays")];
    return { legend, readout: [table(rows), paragraph(this.#sentence())] };
  }

  /** @type {Figure["paint"]} */
  paint(area) {
    const { points, box } = this.data;
    const plane = cloudPlane(box, area);
    const last = this.#pulls.at(-1);
    return [
      last ? [plane.polygon(last.corners, PALETTE.sample, { fill: last.isHit ? 0.35 : 0, outline: 1 }), plane.marks([points[last.arm]], ring(""))] : [],
      plane.marks(points, { ...POINT, size: 1.3 }),
      points.map((point, arm) => plane.label(point, letterOf(arm), { shift: [1.4, 0], look: "dv-large" })),
    ];
  }
}
