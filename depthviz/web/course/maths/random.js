// Seeded random numbers, so that a lesson goes the same way for every student.

/** Uniform numbers from 0 up to 1: a counter, scrambled by MurmurHash3's last step. @param {number} seed */
export function generator(seed) {
  let counter = scrambled(seed + 1);
  return () => {
    counter = (counter + 0x9e3779b9) | 0;
    return scrambled(counter) / 2 ** 32;
  };
}

/** @param {number} value */
function scrambled(value) {
  const once = Math.imul(value ^ (value >>> 16), 0x85ebca6b);
  const twice = Math.imul(once ^ (once >>> 13), 0xc2b2ae35);
  return (twice ^ (twice >>> 16)) >>> 0;
}

/** A standard Gaussian number, by Box and Muller's method. @param {() => number} random */
export function gaussian(random) {
  return Math.sqrt(-2 * Math.log(1 - random())) * Math.cos(2 * Math.PI * random());
}

/** The items in random order. @template T @param {T[]} items @param {() => number} random */
export function shuffled(items, random) {
  return items.map((item) => ({ item, key: random() })).sort((a, b) => a.key - b.key).map(({ item }) => item);
}

/** Three different items. @template T @param {T[]} items @param {() => number} random */
export function threeOf(items, random) {
  const chosen = new Set();
  while (chosen.size < 3) chosen.add(Math.floor(random() * items.length));
  return [...chosen].map((k) => items[k]);
}
