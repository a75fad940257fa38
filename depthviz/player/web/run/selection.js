// Which intervals get a bar of their own, and where each point stands along the panel. Only this round's values count.

const LEADERS = 6;
const AT_THE_LINE = 10;
export const MOST_BARS = 36;

/** @returns {{order: number[], bars: number[], place: Map<number, number>}} `place` is in bars, from 0. */
export function selectionOf({ entered, lower, upper, boundaries }, estimate, { sign, wanted }) {
  const order = [...entered].sort((a, b) => estimate[b] - estimate[a] || a - b);
  const lines = [0, 1].map((end) => boundaries.map((ends) => ends[end]).filter((value) => value !== null));
  const distance = (i) => Math.min(...lines[0].map((line) => Math.abs(upper[i] - line)), ...lines[1].map((line) => Math.abs(lower[i] - line)));
  const close = lines.flat().length ? order.map((i) => [distance(i), i]).sort((a, b) => a[0] - b[0]).slice(0, AT_THE_LINE) : [];
  const leaders = sign > 0 ? order.slice(0, LEADERS) : order.slice(-LEADERS);
  const chosen = new Set([...wanted.slice(0, LEADERS), ...leaders, ...close.map(([, i]) => i)]);
  const room = MOST_BARS - chosen.size;
  for (let k = 0; k < room; k++) chosen.add(order[Math.round((k * (order.length - 1)) / (room - 1))]);
  const ranks = [...order.keys()].filter((rank) => order.length <= MOST_BARS || chosen.has(order[rank]));
  const place = new Map();
  ranks.forEach((rank, bar) => {
    const next = ranks[bar + 1] ?? rank + 1;
    for (let own = rank; own < next; own++) place.set(order[own], bar + (own - rank) / (next - rank));
  });
  return { order, bars: ranks.map((rank) => order[rank]), place };
}
