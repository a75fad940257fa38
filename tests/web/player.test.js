import assert from "node:assert/strict";
import { test } from "node:test";
import { powersDownTo, ticksOf } from "../../depthviz/web/core/axes.js";
import { between, projection, unitsOf, viewAround } from "../../depthviz/web/player/camera.js";
import { Run } from "../../depthviz/web/player/run.js";
import { MOST_BARS, selectionOf } from "../../depthviz/web/player/selection.js";
import { PHASES, initialState, jumpTo, step, tick, togglePlay } from "../../depthviz/web/player/state.js";

const pack = (Type, values) => btoa(String.fromCharCode(...new Uint8Array(Type.from(values).buffer)));

function roundOf(size) {
  const estimate = Array.from({ length: size }, (_, i) => ((i * 37) % size) / size);
  const [lower, upper] = [-0.1, 0.1].map((half) => estimate.map((value) => value + half));
  return { entered: [...estimate.keys()], estimate, lower, upper, boundaries: [[0.6, null]] };
}

test("a selection is small, in order of the estimates, and holds the leader, the wanted and those at the line", () => {
  const round = roundOf(2000);
  const { bars, slots, order } = selectionOf(round, round.estimate, { sign: 1, wanted: [5] });
  const values = bars.map((i) => round.estimate[i]);
  assert.ok(bars.length > 24 && bars.length <= MOST_BARS && bars.includes(5));
  assert.deepEqual(values, values.toSorted((a, b) => b - a));
  assert.deepEqual([values[0], values.includes(0.5), values.at(-1)], [0.9995, true, 0]);
  assert.ok(order.slice(1).every((i, k) => slots[i] > slots[order[k]]));
});

test("a few points all get bars", () => {
  const round = roundOf(20);
  assert.equal(selectionOf(round, round.estimate, { sign: 1, wanted: [] }).bars.length, 20);
});

test("a view holds its points, in 2D and 3D", () => {
  for (const places of [[[0.1, 0.2], [0.12, 0.26]], [[0.1, 0.2, 0], [0.12, 0.26, 0.01]]]) {
    const view = viewAround(places);
    const pixels = places.map(projection(view, [0, 0, 100, 100], { yaw: 1, pitch: 0.3, reach: [1.5, 1.5] }));
    assert.ok(view.size < 0.04 && pixels.every(([x, y]) => Math.min(x, y) > 0 && Math.max(x, y) < 100));
  }
});

test("a move starts and ends at its views", () => {
  const [from, to] = [{ centre: [0, 0], size: 1 }, { centre: [0.5, 0.25], size: 0.125 }];
  assert.deepEqual([between(from, to, 0), between(from, to, 1)], [from, to]);
});

test("units survive a constant column and the largest doubles", () => {
  assert.deepEqual(unitsOf([[3, -1.7e308], [3, 1.7e308]]).toPlace([3, 1.7e308]), [0, 1]);
});

test("ticks are round, and distinct far from zero", () => {
  assert.deepEqual(ticksOf([-0.05, 0.65], 4).map(({ label }) => label), ["0", "0.2", "0.4", "0.6"]);
  assert.equal(new Set(ticksOf([1e9, 1e9 + 0.4], 4).map(({ label }) => label)).size, 5);
  assert.deepEqual(ticksOf([0, 1.6e6], 3).map(({ label }) => label), ["0", "5e5", "1e6", "1.5e6"]);
  assert.deepEqual(ticksOf([1, 1], 4), []);
});

/** Three points. Round 1 has two throws and drops nobody, round 2 drops one, and round 3 is exact. */
function smallRun() {
  const intervals = (numbers) => {
    const distinct = [...new Set(numbers)].sort();
    const values = pack(Float64Array, distinct);
    const intervalOf = pack(Uint16Array, numbers.map((number) => distinct.indexOf(number)));
    return { estimate: values, lower: values, upper: values, intervalOf };
  };
  return new Run({
    n: 3,
    axes: ["x", "y"],
    finished: true,
    coordinates: pack(Float64Array, [0, 0, 1, 1, 2, 0]),
    rows: pack(Int32Array, [1, 2, 3]),
    exits: pack(Int32Array, [2, 3, 3]),
    groups: pack(Int32Array, [1, 0, 1]),
    rounds: [
      { ...intervals([0, 0.5, 0.6]), count: 3, left: 3, throws: ["", ""], throwEstimates: pack(Float64Array, [0, 1, 1, 0, 1, 0.5]) },
      { ...intervals([0, 0.6, 0.5]), count: 3, left: 2 },
      { ...intervals([0.7, 0.4]), count: 2, left: 0 },
    ],
  });
}

test("throws come from the next round that drew any, and give estimates before round 1", () => {
  const run = smallRun();
  assert.deepEqual([0, 1, 2].map((number) => run.throwingRound(number)), [1, 1, 1]);
  assert.deepEqual([...run.estimates(0, { round: 1, index: 1 })], [0, 1, 0.5]);
  assert.deepEqual([...run.round(3).estimate], [0, 0.7, 0.4]);
});

test("a step starts at the first phase and comes to rest after the third", () => {
  const run = smallRun();
  let state = { ...initialState(), ...jumpTo(run, 1) };
  state = { ...state, ...step(state, run) };
  assert.deepEqual([state.round, state.time], [2, 0]);
  for (let frame = 0; frame < 1000; frame++) state = { ...state, ...tick(state, run, 16, { still: false }) };
  assert.deepEqual([state.round, state.time], [2, PHASES]);
});

test("Play hurries through a round that drops nobody, and stops on the last screen", () => {
  const run = smallRun();
  const frames = [0, 0, 0, 0];
  let state = { ...initialState(), ...jumpTo(run, 0) };
  state = { ...state, ...togglePlay(state, run) };
  while (state.playing) {
    frames[state.round]++;
    state = { ...state, ...tick(state, run, 16, { still: false }) };
  }
  assert.ok(3 * frames[1] < frames[2]);
  assert.deepEqual([state.round, state.time], [3, PHASES + 1]);
});

test("A log axis has few labels, even while its chart is squeezed to nothing", () => {
  assert.deepEqual(powersDownTo(-4.1, 1.5), [0, -2, -4]);
  for (const closest of [-3, 0, Infinity, NaN]) assert.ok(powersDownTo(-4.1, closest).length <= 5);
  assert.deepEqual(powersDownTo(-Infinity, 1), []);
});
