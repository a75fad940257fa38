// How the points and lines of a run look.
import { depthColour, mark } from "../core/marks.js";
import { extent } from "../core/numbers.js";

/** @import { Mark } from "../core/marks.js" */
/** @import { Run } from "./run.js" */
/** @import { Moment } from "./scene.js" */

const SHADES = 12;
const FEW_ACCEPTED = 8; // up to so many get large marks

/** @param {Run} run */
export function stylesOf(run) {
  return {
    active: mark("in play", PALETTE.active, "circle", 1, 0.85),
    shades: Array.from({ length: SHADES }, (_, k) => mark("", depthColour(k / (SHADES - 1)), "circle", 1, 0.9)),
    hit: mark("scores a hit", PALETTE.sample, "circle", 1.25),
    held: mark("", PALETTE.sample, "circle", 1.3),
    dropped: mark("dropped", PALETTE.dropped, "x", 1, 0.85),
    out: mark("out", PALETTE.out, "circle", 0.6, 0.4),
    accepted: acceptedStyle(run),
    champion: mark("champion", PALETTE.theory, "crown", 2),
    groups: groupStyles(run.record.groupCount),
  };
}

/** @param {Run} run */
function acceptedStyle(run) {
  const areFew = run.groups.filter((group) => group === 0).length <= FEW_ACCEPTED;
  if (run.record.question === "median") return mark("the answer", PALETTE.answer, "star", areFew ? 3 : 1.6);
  const name = run.record.question === "lstatistic" ? "weighted" : "accepted";
  return mark(name, PALETTE.answer, "diamond", areFew ? 1.8 : 1.2);
}

/** Over four groups are shown as quarters. @param {number} count */
function groupStyles(count) {
  const part = count > 4 ? "quarter" : "group";
  const deepest = mark(`deepest ${part}`, depthColour(1), "diamond");
  const middle = [mark("second", depthColour(0.33), "square"), mark("third", depthColour(0.2), "cross")];
  const shallowest = mark("shallowest", depthColour(0), "x");
  return count < 2 ? [deepest].slice(0, count) : [deepest, ...middle.slice(0, count - 2), shallowest];
}

/** The first and the last round in which a drawn point was dropped. @param {Run} run */
export function exitRange(run) {
  return extent(run.points.filter((point) => run.groups[point] !== 0).map((point) => run.exits[point]));
}

/**
 * Each style with its points, in the order of drawing.
 * Points in play are shaded by their estimate. On the last screen the others are shaded by when they left,
 * or by depth if there was no round to leave in.
 * @param {Moment} moment
 */
export function layersOf({ run, round, settled, thrown, isSummary, estimate, styles }) {
  const { groupCount } = run.record;
  const estimates = extent(run.round(round).entered.map((point) => estimate[point]));
  const exits = isSummary ? exitRange(run) : [];
  /** @param {number} value @param {number[]} range */
  const shade = (value, [low, high]) => styles.shades[Math.round(((value - low) / (high - low || 1)) * (SHADES - 1))];
  /** @param {number} point */
  const styleOf = (point) => {
    if (thrown && run.record.hasHits && run.isHit(point, thrown) && !run.isAccepted(point, settled)) return styles.hit;
    if (run.exits[point] > settled) return shade(estimate[point], estimates) ?? styles.active;
    if (groupCount) return styles.groups[Math.floor((run.groups[point] * styles.groups.length) / groupCount)];
    if (run.groups[point] === 0) return styles.accepted;
    if (!run.hasSamples) return shade(estimate[point], estimates);
    if (isSummary) return shade(run.exits[point], exits);
    return run.exits[point] === round && !thrown ? styles.dropped : styles.out;
  };
  const order = [styles.out, ...styles.groups, styles.dropped, styles.active, ...styles.shades, styles.hit, styles.accepted];
  /** @type {Map<Mark, number[]>} */
  const layers = new Map(order.map((style) => [style, []]));
  for (const point of run.points) layers.get(styleOf(point))?.push(point);
  return layers;
}

/** The two lines of a boundary: the one to stay above, and the one to get above. @param {Run} run */
export function lineStyles(run) {
  switch (run.record.question) {
    case "median":
      return [mark("highest lower bound", PALETTE.dropped, "dash")];
    case "deepest":
    case "threshold":
      return [mark("dropped below", PALETTE.dropped, "dash"), mark("accepted above", PALETTE.answer, "dots")];
    case "shallowest":
      return [mark("accepted below", PALETTE.answer, "dash"), mark("dropped above", PALETTE.dropped, "dots")];
    default:
      return [mark("shallower group below", PALETTE.out, "dash"), mark("deeper group above", PALETTE.out, "dots")];
  }
}
