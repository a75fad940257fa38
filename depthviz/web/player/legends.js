// The legends. Each lists only what its panel draws in this scene.
import { mark, ramp } from "../core/marks.js";
import { percent, whole } from "../core/numbers.js";
import { MOST_BARS } from "./selection.js";
import { exitRange, lineStyles } from "./styles.js";

/** @import { Mark } from "../core/marks.js" */
/** @import { Scene } from "./scene.js" */

export const BAND = "rgba(140, 147, 157, 0.2)";

/** The point that gets a ring: the picked one, or the leader while it has an estimate and is in play. @param {Scene} scene */
export function ringed({ run, state, leader, estimate, settled, champions, isSummary }) {
  if (state.picked !== null) return state.picked;
  if (isSummary && run.record.question !== "median") return null;
  const isPlain = Number.isNaN(estimate[leader]) || run.exits[leader] <= settled || champions.includes(leader);
  return isPlain ? null : leader;
}

/** @param {Scene} scene */
export function cloudLegend(scene) {
  const { run, styles, layers, champions, isSummary, state } = scene;
  const isUsed = (/** @type {Mark} */ style) => Boolean(layers.get(style)?.length);
  const legend = [...sampleLegend(scene)];
  if (styles.shades.some(isUsed)) legend.push(isSummary && run.hasSamples ? exitLegend(scene) : ramp("shallow", "deep"));
  legend.push(...[styles.active, styles.hit, styles.dropped, styles.out, ...styles.groups, styles.accepted].filter(isUsed));
  if (champions.length) legend.push(styles.champion);
  if (run.record.mean && isSummary) legend.push(mark("their mean", "currentColor", "cross"));
  if (ringed(scene) !== null) legend.push(mark(state.picked === null ? "leader" : "picked", "currentColor", "ring"));
  return legend;
}

/** @param {Scene} scene */
function exitLegend({ run, styles }) {
  const [first, last] = exitRange(run);
  return first < last ? ramp(`dropped in round ${first}`, String(last)) : { ...styles.shades[0], name: `dropped in round ${first}` };
}

/** @param {Scene} scene */
function sampleLegend({ run, round, thrown, isSummary, held, styles }) {
  const { fresh, landing } = run.round(thrown?.round ?? round);
  if (!landing || isSummary) return [];
  if (held) return [mark(`1 of ${whole(fresh)} ${run.record.noun[1]} drawn`, PALETTE.sample, "triangle"), { ...styles.held, name: `${whole(held.length)} in play inside it` }];
  const drawn = thrown ? thrown.index + 1 : landing;
  const count = drawn < fresh ? `${drawn} of ${whole(fresh)}` : `all ${drawn}`;
  const outline = ["simplex", "volume"].includes(run.record.shape) ? "triangle" : "tick";
  return [mark(`${count} ${run.record.noun[1]} drawn`, PALETTE.sample, outline)];
}

/** @param {Scene} scene */
export function intervalLegend({ run, measured, depths }) {
  const { contest, boundaries, count, exact } = run.round(measured);
  const championLine = contest?.line ?? null;
  const legend = [exact ? mark(run.fullDepth, PALETTE.depth[2], "circle") : mark("where a depth lies", PALETTE.depth[2], "bar")];
  if (measured && !exact && count > MOST_BARS) legend.push(mark("the others", BAND, "square"));
  legend.push(...lineStyles(run).filter((_, end) => boundaries.some((ends) => ends[end] !== null && ends[end] !== championLine)));
  if (championLine !== null) legend.push(mark("champion's exact depth", PALETTE.theory, "tick"));
  if (depths && !exact) legend.push(mark("exact depth", PALETTE.theory, "tick"));
  return legend;
}

/** @param {Scene} scene */
export function progressLegend({ run, measured, evaluation }) {
  if (!run.length) return [];
  const { everyDepthCost } = run.record;
  const legend = [mark(`this run ${percent(run.round(measured).cost / everyDepthCost)}`, PALETTE.active, "tick")];
  if (evaluation?.bound.length) {
    const most = percent(evaluation.bound[evaluation.bound.length - 1] / everyDepthCost);
    legend.push(mark(evaluation.boundIsEstimate ? `estimated bound ${most}` : `theory's bound ${most}`, PALETTE.theory, "dash"));
  }
  return [...legend, mark("every depth 100%", PALETTE.out, "tick")];
}
