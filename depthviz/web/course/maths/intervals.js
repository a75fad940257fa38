// Confidence intervals for the mean of rewards between 0 and 1.

const HALVINGS = 40;

/** Hoeffding's. @param {number} pulls @param {number} delta */
export function radius(pulls, delta) {
  return Math.sqrt(Math.log(2 / delta) / (2 * pulls));
}

/** Hoeffding's, with δ shared among all arms and all numbers of pulls. @param {number} pulls @param {number} arms @param {number} delta */
export function anytimeRadius(pulls, arms, delta) {
  return radius(pulls, delta / (2 * arms * pulls ** 2));
}

/** @param {number} estimate @param {number} pulls @param {number} delta */
export function klInterval(estimate, pulls, delta) {
  const level = Math.log(2 / delta) / pulls;
  return [0, 1].map((end) => {
    let [near, far] = [estimate, end];
    for (let step = 0; step < HALVINGS; step++) {
      const middle = (near + far) / 2;
      if (divergence(estimate, middle) <= level) near = middle;
      else far = middle;
    }
    return far;
  });
}

/** @param {number} p @param {number} q */
function divergence(p, q) {
  return (p > 0 ? p * Math.log(p / q) : 0) + (p < 1 ? (1 - p) * Math.log((1 - p) / (1 - q)) : 0);
}
