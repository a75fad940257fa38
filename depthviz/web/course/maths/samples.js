// Samples with tails of any weight, and the DD-plot and rank tests of two samples, as in summaries/two_samples.py.
import { tukeyCount } from "./depths.js";
import { gaussian, generator } from "./random.js";

const STANDARDISING_STEPS = 30; // the ranks of a roundish cloud are uncorrelated long before
const TIED = 1e-9;

/**
 * Points of a t distribution, to two decimals. A seed has the same Gaussian part under all tails.
 * @param {number} seed @param {number} size @param {number} freedom Infinity for Gaussian points.
 */
export function sampleOf(seed, size, freedom) {
  const random = generator(seed);
  const points = Array.from({ length: size }, () => [gaussian(random), gaussian(random)]);
  return points.map((point) => {
    const scale = freedom === Infinity ? 1 : Math.hypot(...Array.from({ length: freedom }, () => gaussian(random))) / Math.sqrt(freedom);
    return point.map((value) => Math.round((100 * value) / scale) / 100);
  });
}

/** For each point of both groups, its Tukey depth in each, without the point itself. @param {number[][][]} groups */
export function depthsInBoth(groups) {
  return groups.map((points) =>
    points.map((point) =>
      groups.map((group) => {
        const others = group.filter((other) => other !== point);
        return tukeyCount(others, point) / others.length;
      }),
    ),
  );
}

/** @param {number[]} values */
function mean(values) {
  return values.reduce((sum, value) => sum + value, 0) / values.length;
}

/** For each point, the mean of the unit vectors that point to it from the others. @param {number[][]} points */
function spatialRanks(points) {
  return points.map(([x, y]) => {
    const spokes = points.map(([u, v]) => [x - u, y - v].map((part) => part / (Math.hypot(x - u, y - v) || 1)));
    return [0, 1].map((axis) => mean(spokes.map((spoke) => spoke[axis])));
  });
}

/** The spatial ranks in coordinates in which they are uncorrelated. @param {number[][]} points */
function standardRanks(points) {
  let places = points;
  for (let step = 0; step < STANDARDISING_STEPS; step++) {
    const ranks = spatialRanks(places);
    const [xx, xy, yy] = [[0, 0], [0, 1], [1, 1]].map(([i, j]) => mean(ranks.map((rank) => rank[i] * rank[j])));
    places = places.map(([x, y]) => [x, (xx * y - xy * x) / Math.sqrt(xx * yy - xy * xy)]);
  }
  return spatialRanks(places);
}

/** Each point's spatial rank and its rank by depth, with mean 0 and variance 1. @param {number[][]} points */
export function rankScores(points) {
  const ranks = standardRanks(points);
  const lengths = ranks.map((rank) => Math.hypot(...rank));
  // A rank is shorter than 1, so it only breaks the ties of depth.
  const keys = points.map((point, k) => tukeyCount(points, point) - lengths[k]);
  const byDepth = keys.map((key) => mean(keys.map((other) => Math.sign(key - other))));
  const across = Math.sqrt(mean(lengths.map((length) => length ** 2)) / 2);
  const inwards = Math.sqrt(mean(byDepth.map((rank) => rank ** 2)));
  return ranks.map(([x, y], k) => [x / across, y / across, byDepth[k] / inwards]);
}

/** The statistics of location and spread. @param {number[][]} scores @param {number} size The first so many are one group. */
export function statisticsOf(scores, size) {
  const n = scores.length;
  const [x, y, depth] = [0, 1, 2].map((k) => (mean(scores.slice(0, size).map((score) => score[k])) ** 2 * size * (n - 1)) / (n - size));
  return [x + y, depth];
}

/** How many shuffles reach each real statistic. @param {number[]} real @param {number[][]} shuffles */
export function asLarge(real, shuffles) {
  return real.map((value, k) => shuffles.filter((shuffle) => shuffle[k] >= value - TIED).length);
}
