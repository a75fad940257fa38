// Sample after sample, each centre's estimates pile up around the truth.
import { button } from "../../core/dom.js";
import { mark } from "../../core/marks.js";
import { Tabs, table } from "../controls.js";
import { Figure } from "../figure.js";
import { sampleOf } from "../maths/samples.js";
import { columnsOf, fitted, inset, rowsOf } from "../plane.js";
import { CENTRES, POINT } from "./common.js";

/** @import { Area } from "../plane.js" */

/** @type {Record<string, number>} Degrees of freedom. */
const TAILS = { Gaussian: Infinity, "Heavier (t₅)": 5, "Heavy (t₃)": 3 };
const SAMPLE_BOX = [-6, -6, 6, 6];
const PILE_BOX = [-1, -1, 1, 1];
const NAMES = ["Mean", "Coord.", "Tukey", "Simplicial"];
const MANY = 100;
const SAMPLES_A_FRAME = 5;

export class Efficiency extends Figure {
  #count = 1;
  #wanted = 1;
  /** @type {Map<string, number[][]>} The four estimates from each sample, by its tails and seed. */
  #estimates = new Map();

  /** @param {{size: number, samples: number}} data */
  constructor(data) {
    super("The last sample, and each centre's estimates from all samples");
    this.data = data;
    this.tails = new Tabs("Tails", Object.keys(TAILS), () => this.#redraw());
    const more = (/** @type {number} */ count) => () => this.#drawUpTo(this.#wanted + count);
    this.controls.append(button("Draw 1", more(1)), button(`Draw ${MANY}`, more(MANY), { class: "dv-main" }), this.tails.node);
  }

  /** As many samples again, under other tails. */
  #redraw() {
    this.#count = 1;
    this.#drawUpTo(this.#wanted);
  }

  /** A few in each frame, so that the piles are seen to grow. @param {number} wanted */
  #drawUpTo(wanted) {
    this.#wanted = wanted;
    this.#count = Math.min(this.#count + SAMPLES_A_FRAME, wanted);
    this.show();
    if (this.#count < wanted) requestAnimationFrame(() => this.#drawUpTo(this.#wanted));
  }

  finish() {
    this.#count = this.data.samples;
  }

  cloud() {
    return sampleOf(this.#count - 1, this.data.size, TAILS[this.tails.value]);
  }

  /** For each centre, its estimates from the first samples. @param {number} freedom @param {number} count */
  #piles(freedom = TAILS[this.tails.value], count = this.#count) {
    const bySample = Array.from({ length: count }, (_, seed) => {
      const key = `${freedom} ${seed}`;
      const estimates = this.#estimates.get(key) ?? estimatesFrom(sampleOf(seed, this.data.size, freedom));
      this.#estimates.set(key, estimates);
      return estimates;
    });
    return CENTRES.map((_, k) => bySample.map((estimates) => estimates[k]));
  }

  numbers() {
    const [meanError, , tukeyError] = this.#piles().map(squaredError);
    const freedom = String(TAILS[this.tails.value]).replace("Infinity", "∞");
    return { meanError: meanError.toFixed(3), tukeyError: tukeyError.toFixed(3), tukey: (meanError / tukeyError).toFixed(2), freedom };
  }

  findings() {
    const [gaussian, heavy] = [Infinity, 3].map((freedom) => efficiencies(this.#piles(freedom, this.data.samples)));
    return { gaussianTukey: gaussian[2], gaussianSimplicial: gaussian[3], heavyTukey: heavy[2] };
  }

  describe() {
    const piles = this.#piles();
    this.hasBeenTried ||= this.#count >= MANY && TAILS[this.tails.value] !== Infinity;
    const rows = [
      [this.#count === 1 ? "1 sample" : `${this.#count} samples`, ...CENTRES.map(({ heading }) => heading)],
      ["Sq. error", ...piles.map((pile) => squaredError(pile).toFixed(3))],
      ["Efficiency", ...efficiencies(piles)],
    ];
    return { legend: [POINT, mark("an estimate; the lines cross at the truth", PALETTE.out, "circle", 0.6)], readout: [table(rows)] };
  }

  /** @type {Figure["paint"]} */
  paint(area) {
    const share = 0.4;
    const ofPiles = { ...area, left: area.left + share * area.width, width: (1 - share) * area.width };
    const cells = rowsOf(ofPiles, 0.5).flatMap((row) => columnsOf(row, 2));
    const piles = this.#piles().flatMap((pile, k) => framed(pile, PILE_BOX, cells[k], { ...CENTRES[k].style, name: NAMES[k], size: 0.45, opacity: 0.6 }));
    return [framed(this.cloud(), SAMPLE_BOX, { ...area, width: share * area.width }, { ...POINT, name: "Last sample", size: 0.6 }), piles];
  }
}

/** @param {number[][]} sample */
function estimatesFrom(sample) {
  return CENTRES.map(({ centreOf }) => centreOf(sample));
}

/** @param {number[][]} pile */
function squaredError(pile) {
  return pile.reduce((sum, [x, y]) => sum + x * x + y * y, 0) / pile.length;
}

/** @param {number[][][]} piles The mean's first. */
function efficiencies(piles) {
  return piles.map((pile) => (squaredError(piles[0]) / squaredError(pile)).toFixed(2));
}

/**
 * Places in a titled square. Those beyond it are counted under it.
 * @param {number[][]} places @param {number[]} box @param {Area} area @param {import("../../core/marks.js").Mark} style
 */
function framed(places, box, area, style) {
  const plane = fitted(box, inset(area, { left: 0.3, top: 1.6, right: 0.3, bottom: 1.4 }));
  const reach = box[2];
  const within = places.filter((place) => place.every((value) => Math.abs(value) <= reach));
  const beyond = within.length < places.length ? `, ${places.length - within.length} beyond` : "";
  return [
    plane.title(style.name),
    plane.bar(box, PALETTE.out, 0.08),
    [[[-reach, 0], [reach, 0]], [[0, -reach], [0, reach]]].map((ends) => plane.line(ends, PALETTE.out, { width: 0.06 })),
    plane.dots(within, style),
    plane.label([0, -reach], `±${reach}${beyond}`, { shift: [0, 0.7], look: "dv-tick" }),
  ].flat();
}
