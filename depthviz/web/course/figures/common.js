// The marks and names that several figures share.
import { mark } from "../../core/marks.js";
import { coordinateMedian, meanOf, simplicialMedian, tukeyMedian } from "../maths/depths.js";
import { fitted, inset } from "../plane.js";

/** @import { Area } from "../plane.js" */

export const POINT = mark("data point", PALETTE.active, "circle");
export const CENTRES = [
  { heading: "Mean", style: mark("mean", "currentColor", "cross", 1.6), centreOf: meanOf },
  { heading: "Coord. median", style: mark("coordinate-wise median", PALETTE.theory, "square", 1.4), centreOf: coordinateMedian },
  { heading: "Tukey median", style: mark("Tukey median", PALETTE.answer, "star", 1.7), centreOf: tukeyMedian },
  { heading: "Simplicial median", style: mark("simplicial median", PALETTE.depth[3], "diamond", 1.3), centreOf: simplicialMedian },
];
const SNAPS_WITHIN = 0.12; // of a data point, since no hand could put a ring exactly on one

/** @param {string} name */
export function ring(name) {
  return mark(name, "currentColor", "ring", 2.1);
}

/** @param {string} name */
export function triangle(name) {
  return mark(name, PALETTE.sample, "triangle");
}

/** The plane of a cloud, with a margin, so that a ring at the edge is whole. @param {number[]} box @param {Area} area */
export function cloudPlane(box, area) {
  return fitted(box, inset(area, { left: 1, top: 1, right: 1, bottom: 1 }));
}

/** The data point at a place, or else the place. @param {number[]} place @param {number[][]} points */
export function snapped(place, points) {
  return points.find(([x, y]) => Math.hypot(x - place[0], y - place[1]) < SNAPS_WITHIN) ?? place;
}

/** @param {number} arm */
export function letterOf(arm) {
  return String.fromCharCode("A".charCodeAt(0) + arm);
}

/** @param {number[]} a @param {number[]} b */
export function distance(a, b) {
  return Math.hypot(a[0] - b[0], a[1] - b[1]);
}
