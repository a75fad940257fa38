// Samples with tails of any weight, and the depths of two samples in each other, as in summaries/two_samples.py.
import { tukeyCount } from "./depths.js";
import { gaussian, generator } from "./random.js";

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
  return groups.map((own) =>
    own.map((point) =>
      groups.map((group) => {
        const others = group.filter((other) => other !== point);
        return tukeyCount(others, point) / others.length;
      }),
    ),
  );
}

/** The mean distance from the DD-plot's diagonal. @param {number[][][]} groups */
export function differenceOf(groups) {
  const depths = depthsInBoth(groups).flat();
  return depths.reduce((sum, [one, other]) => sum + Math.abs(one - other), 0) / depths.length;
}
