// The picked point's story: who it is, its interval by round, the samples that hold it, and why it left.
import { el, short, whole } from "../core/dom.js";

export function storyOf({ run, number, picked, depths }) {
  if (picked === null) {
    return [el("p", { class: "dv-soft" }, "Click a point in either panel, or type a row, to follow its story.")];
  }
  const place = run.position(picked).map((value) => short(value, Math.abs(value) < 1e4 ? 4 : 12));
  const exact = depths && !run.latest(picked, number).exact ? ` Exact depth ${short(depths[picked], 4)}.` : "";
  const text = ` at (${place.join(", ")}). ${standing(run, picked, number)}${exact} ${holders(run, picked, number)}`;
  return [el("p", {}, el("b", {}, run.name(picked)), text, " ", fate(run, picked, number)), history(run, picked, number)];
}

function standing(run, point, number) {
  const { exact, estimate, lower, upper, pulls } = run.latest(point, number);
  if (exact) return `Exact depth ${short(estimate[point], 5)}.`;
  return `Depth about ${short(estimate[point])} (${short(lower[point])} to ${short(upper[point])}) from ${whole(pulls)} samples.`;
}

function holders(run, point, number) {
  const { samples, holds } = run.round(number);
  if (run.exits[point] < number || !samples.length || !["simplex", "hyperplane"].includes(run.shape)) return "";
  const which = [...samples.keys()].filter((k) => holds[point] & (1 << k));
  const relation = run.shape === "simplex" ? "Held by" : "On the fuller side of";
  return `${relation} ${which.length} of the ${samples.length} ${run.noun[1]} shown${which.length ? " (drawn bold)" : ""}.`;
}

function fate(run, point, number) {
  const exit = run.exits[point];
  if (exit > number) return "Still in play.";
  const verb = run.groupCount
    ? `Placed in group ${whole(run.groups[point] + 1)}`
    : run.groups[point] === 0 ? "Accepted" : run.styles.out.name.replace(/^./, (letter) => letter.toUpperCase());
  return `${verb} in round ${exit}: ${reason(run, point, run.round(exit))}.`;
}

function reason(run, point, { exact, lower, upper, boundaries, allBoundaries }) {
  const above = boundaries.map(([low]) => low).filter((low) => low !== null && upper[point] < low);
  const below = boundaries.map(([, high]) => high).filter((high) => high !== null && lower[point] > high);
  if (!allBoundaries) return exact ? "its exact depth settled it" : "its interval cleared those of the other groups";
  if (exact && !(above.length && run.question === "median")) return "its exact depth settled it";
  const digits = exact ? 5 : 3;
  const reasons = [
    above.length && `its ${exact ? "depth" : "upper end"} fell below the line at ${short(Math.min(...above), digits)}`,
    below.length && `its lower end rose above the line at ${short(Math.max(...below), digits)}`,
  ].filter(Boolean);
  if (reasons.length) return reasons.join(", and ");
  return run.question === "median" && run.groups[point] === 0
    ? "no rival could still beat it by more than the tolerance"
    : "the answer was already within the tolerance";
}

function history(run, point, number) {
  const rounds = Array.from({ length: Math.min(number, run.exits[point]) }, (_, k) => run.round(k + 1));
  const top = Math.max(...rounds.map((round) => round.upper[point]));
  const bottom = Math.min(...rounds.map((round) => round.lower[point]));
  const x = (k) => 6 + (k * 138) / Math.max(run.length - 1, 1);
  const y = (value) => 50 - (46 * (value - bottom)) / (top - bottom || 1);
  const bars = rounds.map(({ lower, upper, estimate }, k) =>
    el(
      "g",
      {},
      el("title", {}, `Round ${k + 1}: ${short(lower[point])} to ${short(upper[point])}`),
      el("line", { x1: x(k), x2: x(k), y1: y(lower[point]), y2: y(upper[point]), stroke: PALETTE.active, "stroke-width": 3 }),
      el("circle", { cx: x(k), cy: y(estimate[point]), r: 1.8, fill: "currentColor" }),
    ),
  );
  const caption = el("text", { x: 75, y: 65, "text-anchor": "middle", fill: "currentColor", "font-size": 11 }, "its interval by round");
  return el("svg", { viewBox: "0 0 150 68", role: "img", "aria-label": "The point's interval by round" }, bars, caption);
}
