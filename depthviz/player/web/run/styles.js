// How the points of a run look, and the legends that say so.
import { depthColour, mark } from "../core/marks.js";
import { MOST_BARS } from "./selection.js";

const SHADES = 12;
const MOST_GROUP_STYLES = 4;

export function stylesOf(run) {
  const median = run.question === "median";
  const gone = median || run.question === "lstatistic" ? "dropped" : "rejected";
  const few = run.groups.filter((group) => group === 0).length <= 8;
  return {
    active: mark("in play", PALETTE.active, "circle", 1, 0.85),
    shades: Array.from({ length: SHADES }, (_, k) => mark("", depthColour(k / (SHADES - 1)), "circle", 1, 0.9)),
    hit: mark(run.hasHits ? "scores a hit" : "scores well", PALETTE.sample, "circle", 1.25),
    dropped: mark(`just ${gone}`, PALETTE.dropped, "x", 1, 0.8),
    out: mark(gone, PALETTE.out, "circle", 0.6, 0.4),
    accepted: median ? mark("median", PALETTE.answer, "star", few ? 3 : 1.6) : mark(run.question === "lstatistic" ? "weighted" : "accepted", PALETTE.answer, "diamond", few ? 1.8 : 1.2),
    champion: mark("champion", PALETTE.theory, "crown", 2),
    groups: groupStyles(run.groupCount),
  };
}

function groupStyles(groups) {
  const count = Math.min(groups, MOST_GROUP_STYLES);
  return Array.from({ length: count }, (_, k) => {
    const [place, outline, share] = k === 0 ? ["deepest", "diamond", 1] : k === count - 1 ? ["shallowest", "x", 0] : [["second", "square", 0.33], ["third", "cross", 0.2]][k - 1];
    return mark(`${place} ${groups > count ? "quarter" : "group"}`, depthColour(share), outline);
  });
}

// Each style with its points, in the order of drawing. Points in play are shaded from the least estimate to the greatest.
export function layersOf(scene) {
  const { run, number, thrown, styles } = scene;
  const estimate = run.estimates(scene);
  const values = run.round(number).entered.map((i) => estimate[i]);
  const [low, high] = [Math.min(...values), Math.max(...values)];
  const styleOf = (i) => {
    if (run.exits[i] > number) {
      if (thrown && run.isHit(i, thrown)) return styles.hit;
      return high >= low ? styles.shades[Math.round(((estimate[i] - low) / (high - low || 1)) * (SHADES - 1))] : styles.active;
    }
    if (run.groupCount) return styles.groups[Math.floor((run.groups[i] * styles.groups.length) / run.groupCount)];
    if (run.groups[i] === 0) return styles.accepted;
    if (thrown && run.isHit(i, thrown)) return styles.hit;
    return run.exits[i] === number && !thrown ? styles.dropped : styles.out;
  };
  const order = [styles.out, ...styles.groups, styles.dropped, styles.active, ...styles.shades, styles.hit, styles.accepted];
  const layers = new Map(order.map((style) => [style, []]));
  for (const i of run.all) layers.get(styleOf(i)).push(i);
  return layers;
}

export function lineStyles(run) {
  const names = {
    median: ["must reach this line"],
    deepest: ["rejected below", "accepted above"],
    threshold: ["rejected below", "accepted above"],
    shallowest: ["accepted below", "rejected above"],
  }[run.question] ?? ["shallower group below", "deeper group above"];
  const colour = (name) => (name.startsWith("accepted") ? PALETTE.answer : name.includes("group") ? PALETTE.out : PALETTE.dropped);
  return names.map((name, k) => mark(name, colour(name), k ? "dots" : "dash"));
}

export function cloudLegend({ run, number, styles, layers, champions, picked }) {
  const used = (style) => layers.get(style).length > 0;
  const shading = styles.shades.some(used) ? [{ ...styles.shades[0], name: "low" }, { ...styles.shades.at(-1), name: "high estimate" }] : [];
  return [
    ...shading,
    ...[styles.active, styles.hit, styles.dropped, styles.out, ...styles.groups, styles.accepted].filter(used),
    champions.length && styles.champion,
    run.mean && run.isOver(number) && mark(run.question === "median" ? "their mean" : "trimmed mean", "currentColor", "cross"),
    run.length && (picked !== null || !run.isOver(number)) && mark(picked === null ? "leader" : "picked", "currentColor", "ring"),
  ].filter(Boolean);
}

export function intervalLegend({ run, number, depths }) {
  const { contest, boundaries } = run.round(number);
  return [
    mark("where a point's depth lies", PALETTE.depth[2], "bar"),
    number && run.round(number).count > MOST_BARS && mark("all the others", "rgba(140, 147, 157, 0.35)", "square"),
    ...lineStyles(run).filter((_, end) => boundaries.some((ends) => ends[end] !== null && ends[end] !== contest?.line)),
    contest && contest.line !== null && mark("champion's exact depth", PALETTE.theory, "tick"),
    depths && mark("exact depth", PALETTE.theory, "tick"),
  ].filter(Boolean);
}
