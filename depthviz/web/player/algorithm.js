// "Show the algorithm": its lines, each with its formula in this round's numbers.
import { el } from "../core/dom.js";
import { formula, isKnown } from "../core/formulas.js";
import { short, whole } from "../core/numbers.js";
import { showsPhases } from "./narration.js";

/** @import { Scene } from "./scene.js" */

/** The line that is being carried out is lit. @param {Scene} scene */
export function algorithmOf(scene) {
  const { run, round, phase, isSummary } = scene;
  const { title, lines, samplingPhases, exactPhases } = run.record.algorithm;
  let lit = samplingPhases[0];
  if (showsPhases(scene)) lit = (run.round(round).exact ? exactPhases : samplingPhases)[phase];
  if (isSummary) lit = lines.length - 1;
  const numbers = numbersOf(scene);
  const items = lines.map(({ text, formulas }, k) =>
    el("li", k === lit ? { "aria-current": "step" } : {}, text, formulas.filter((mathml) => isKnown(mathml, numbers)).map((mathml) => formula(mathml, numbers))),
  );
  return [el("b", {}, title), el("ol", {}, items)];
}

/** Those of the round, and of the leader or the picked point once they are measured. @param {Scene} scene */
function numbersOf({ run, round, measured, subject, champions }) {
  const { numbers, exact, lower, upper, wins, losses, boundaries, allBoundaries } = run.round(Math.min(Math.max(round, 1), run.length));
  const known = { ...numbers };
  if (!round || measured < round || exact) return known;
  const [below, above] = boundaries.length === 1 && allBoundaries ? boundaries[0] : [null, null];
  if (below !== null) known.below = short(below);
  if (above !== null) known.above = short(above);
  if (run.exits[subject] < round) return known;
  const ends = { row: String(run.rows[subject]), lower: short(lower[subject]), upper: short(upper[subject]) };
  const duel = { wins: whole(wins[subject]), losses: whole(losses[subject]) };
  return { ...known, ...ends, ...(champions.includes(subject) ? {} : duel) };
}
