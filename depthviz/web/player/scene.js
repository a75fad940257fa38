// What is on show, worked out from the state. The panels draw a scene, and keep nothing of their own.
import { clamp } from "../core/numbers.js";
import { PHASES } from "./state.js";
import { layersOf, stylesOf } from "./styles.js";

/**
 * @import { Mark } from "../core/marks.js"
 * @import { Run } from "./run.js"
 * @import { Evaluation, State, Throw } from "./types.js"
 *
 * @typedef {object} Moment What is known in one phase.
 * @property {Run} run
 * @property {ReturnType<typeof stylesOf>} styles
 * @property {number} round
 * @property {number} phase From 0.
 * @property {boolean} isSummary Whether this is the last screen.
 * @property {?Throw} thrown
 * @property {number} measured The last round whose intervals are known.
 * @property {number} settled The last round whose verdicts are known.
 * @property {Float64Array} estimate
 *
 * @typedef {Moment & {layers: Map<Mark, number[]>, leader: number, champions: number[], held: ?number[]}} Stage
 * `held` lists the points in the round's shaded tetrahedron, while one is on show.
 * @typedef {Stage & {state: State, subject: number, evaluation: ?Evaluation, depths: ?Float64Array}} Scene
 * The subject is the picked point, or else the leader. `depths` holds exact ones, if they are to be shown.
 */

/** A stage takes a pass over all points, so the last one is kept while it still holds. @param {State} state @param {Run} run @param {?Stage} last */
export function stageOf({ round, time, thrown }, run, last) {
  const phase = clamp(Math.ceil(time) - 1, 0, PHASES - 1);
  const isSummary = time > PHASES && !thrown;
  if (last?.run === run && last.round === round && last.phase === phase && last.isSummary === isSummary && last.thrown === thrown) return last;
  const measured = phase >= 1 ? round : round - 1;
  const settled = phase >= 2 ? round : round - 1;
  const styles = last?.run === run ? last.styles : stylesOf(run);
  const moment = { run, styles, round, phase, isSummary, thrown, measured, settled, estimate: run.estimates(measured, thrown) };
  const champions = run.isLast(settled) ? [] : (run.round(measured).contest?.champions ?? []);
  return { ...moment, layers: layersOf(moment), leader: leaderOf(moment), champions, held: heldIn(moment) };
}

/** Once the tetrahedra have landed, one stands for them all. @param {Moment} moment */
function heldIn(moment) {
  const { run, round, phase, thrown, isSummary } = moment;
  const { solid, held, entered } = run.round(round);
  if (solid === undefined || phase === 0 || thrown || isSummary) return null;
  return entered.filter((point) => held[point] && !(run.extras[point] && hidesExtras(moment)));
}

/** A large cloud's late survivors would look like a dense core, so they wait until few are in play. @param {Moment} moment */
export function hidesExtras({ run, round, isSummary }) {
  const { count, entered } = run.round(round);
  return isSummary || count > 1.5 * entered.length;
}

/** @param {Moment} moment */
function leaderOf({ run, round, measured, settled, estimate }) {
  const { entered } = run.round(round);
  const answer = run.isLast(settled) ? entered.filter((point) => run.groups[point] === 0) : [];
  const champions = run.round(measured).contest?.champions ?? [];
  const rivals = [answer, champions, entered].find((points) => points.length) ?? run.points;
  const { sign } = run.record;
  return rivals.reduce((best, point) => (sign * estimate[point] > sign * estimate[best] ? point : best));
}

/** How far a motion that lasts from one time to another has come, easing in and out. @param {State} state @param {number} from @param {number} to */
export function eased({ time }, from, to) {
  return (1 - Math.cos(Math.PI * clamp((time - from) / (to - from), 0, 1))) / 2;
}

/** How many of the round's samples have landed. @param {Scene} scene */
export function landed({ run, round, thrown, isSummary, state }) {
  if (thrown) return thrown.index + 1;
  if (isSummary) return 0;
  const { length } = run.round(round).corners;
  return Math.min(length, Math.max(1, Math.ceil(length * Math.min(state.time, 1) ** 2))); // slowly at first
}
