// The classical and the MCD tolerance ellipse in 2D, as in covariance/mcd.py.
import { meanOf } from "./depths.js";
import { generator, threeOf } from "./random.js";

const STARTS = 500;
const FIRST_STEPS = 2;
const FINALISTS = 10;
const MOST_STEPS = 20;
const OUTLINE_STEPS = 90;

export class Ellipse {
  /** @param {number[][]} points @param {number} factor By which their covariance is multiplied. */
  constructor(points, factor = 1) {
    this.centre = meanOf(points);
    const [cx, cy] = this.centre;
    const moment = (/** @type {(x: number, y: number) => number} */ product) =>
      (factor * points.reduce((sum, [x, y]) => sum + product(x - cx, y - cy), 0)) / (points.length - 1);
    this.xx = moment((x) => x * x);
    this.xy = moment((x, y) => x * y);
    this.yy = moment((_, y) => y * y);
    this.determinant = this.xx * this.yy - this.xy ** 2;
  }

  /** Mahalanobis's. @param {number[]} point */
  distance(point) {
    const x = point[0] - this.centre[0];
    const y = point[1] - this.centre[1];
    return Math.sqrt((this.yy * x * x - 2 * this.xy * x * y + this.xx * y * y) / this.determinant);
  }

  /** The places at one distance. @param {number} distance */
  outline(distance) {
    const across = Math.sqrt(this.xx);
    return Array.from({ length: OUTLINE_STEPS + 1 }, (_, step) => {
      const angle = (2 * Math.PI * step) / OUTLINE_STEPS;
      const [u, v] = [distance * Math.cos(angle), distance * Math.sin(angle)];
      return [this.centre[0] + across * u, this.centre[1] + (this.xy * u + Math.sqrt(this.determinant) * v) / across];
    });
  }
}

/** The distance within which a share of Gaussian points lie. @param {number} share */
export function cutoff(share) {
  return Math.sqrt(-2 * Math.log(1 - share));
}

/** @param {number} count */
export function halfOf(count) {
  return Math.floor((count + 3) / 2);
}

/** @param {number[][]} points @param {number} share Of Gaussian points whose distance from the tightest half is within `rawCutoff`. @param {number} rawCutoff */
export function minimumCovarianceDeterminant(points, share, rawCutoff) {
  const random = generator(0);
  const starts = Array.from({ length: STARTS }, () => new Ellipse(threeOf(points, random))).filter(({ determinant }) => determinant > 1e-9);
  const finalists = smallestFirst(starts.map((start) => concentrated(points, start, FIRST_STEPS))).slice(0, FINALISTS);
  const [tightest] = smallestFirst(finalists.map((start) => concentrated(points, start, MOST_STEPS)));
  const half = nearestHalf(points, tightest);
  const raw = new Ellipse(half, widening(half.length / points.length));
  return new Ellipse(points.filter((point) => raw.distance(point) <= rawCutoff), widening(share));
}

/** @param {Ellipse[]} ellipses */
function smallestFirst(ellipses) {
  return ellipses.toSorted((a, b) => a.determinant - b.determinant);
}

/** @param {number[][]} points @param {Ellipse} start @param {number} steps */
function concentrated(points, start, steps) {
  let ellipse = new Ellipse(nearestHalf(points, start));
  for (let step = 1; step < steps; step++) {
    const next = new Ellipse(nearestHalf(points, ellipse));
    if (next.determinant >= ellipse.determinant) break;
    ellipse = next;
  }
  return ellipse;
}

/** @param {number[][]} points @param {Ellipse} ellipse */
function nearestHalf(points, ellipse) {
  const distances = points.map((point) => ellipse.distance(point));
  const furthest = Float64Array.from(distances).sort()[halfOf(points.length) - 1];
  return points.filter((_, k) => distances[k] <= furthest);
}

/** The central share of Gaussian points has too small a covariance, by this factor. @param {number} share */
function widening(share) {
  return share / (share + (1 - share) * Math.log(1 - share));
}
