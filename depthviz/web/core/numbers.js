// Numbers: as text, from the server's base64, and in ranges.

/** @param {number} value */
export function whole(value) {
  return Math.round(value).toLocaleString("en-US");
}

/** @param {number} value */
export function short(value, digits = 3) {
  return String(Number(value.toPrecision(digits)));
}

/** As `percent` in support/wording.py. @param {number} share */
export function percent(share) {
  if (share >= 0.1) return `${whole(100 * share)}%`;
  return `${(100 * share).toLocaleString("en-US", { maximumSignificantDigits: 2 })}%`;
}

/** The inverse of `packed` in web/packing.py. @template T @param {string} text @param {new (buffer: ArrayBuffer) => T} Type */
export function unpack(text, Type) {
  const bytes = atob(text);
  const array = new Uint8Array(bytes.length);
  for (let i = 0; i < bytes.length; i++) array[i] = bytes.charCodeAt(i);
  return new Type(array.buffer);
}

/** @param {number} value @param {number} low @param {number} high */
export function clamp(value, low, high) {
  return Math.max(low, Math.min(high, value));
}

/** @param {number} from @param {number} to @param {number} share */
export function mix(from, to, share) {
  return share >= 1 ? to : from + (to - from) * share;
}

/** @param {number[]} values */
export function median(values) {
  const sorted = values.toSorted((a, b) => a - b);
  const middle = (sorted.length - 1) / 2;
  return (sorted[Math.floor(middle)] + sorted[Math.ceil(middle)]) / 2;
}

/** The least and the greatest value; NaN is passed over. @param {Iterable<number>} values */
export function extent(values) {
  let low = Infinity;
  let high = -Infinity;
  for (const value of values) {
    if (value < low) low = value;
    if (value > high) high = value;
  }
  return [low, high];
}

/** A range with a margin on each side, which is never empty. @param {number} low @param {number} high */
export function padded(low, high, share = 0.05) {
  const margin = high > low ? high * share - low * share : Math.abs(high) * share || 1;
  return [low - margin, high + margin];
}
