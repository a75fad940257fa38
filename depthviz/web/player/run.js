// A run as the panels need it: the record unpacked, and how each point stands in each round. Round 0 is the start.
import { unpack } from "../core/numbers.js";

/** @import { HostData, Question, Round, Throw } from "./types.js" */

/** @type {Question} */
const NO_QUESTION_YET = {
  question: "",
  sign: 1,
  epsilon: 0,
  isExact: true,
  groupCount: 0,
  shape: "none",
  hasHits: false,
  noun: ["sample", "samples"],
  depthRange: [0, 1],
  kernelAxes: [],
  introduction: "\u00a0",
  notes: [],
  algorithm: { title: "", lines: [], samplingPhases: [], exactPhases: [] },
  isAsPublished: true,
  reasonWords: [],
  reasons: "",
  linesAbove: "",
  linesBelow: "",
  computed: "",
  finished: false,
  answer: "",
  mean: null,
  everyDepthCost: 1,
};

export class Run {
  /** @type {Round[]} */
  #unpacked = [];

  /** @param {HostData["record"]} record */
  constructor(record) {
    this.record = { ...NO_QUESTION_YET, ...record };
    this.dimensions = record.axes.length;
    this.positions = inGroupsOf(this.dimensions, [...unpack(record.coordinates, Float64Array)]);
    this.points = [...this.positions.keys()];
    this.rows = unpack(record.rows, Int32Array);
    this.exits = unpack(record.exits, Int32Array);
    this.groups = unpack(record.groups, Int32Array);
    this.extras = unpack(record.extras ?? "", Uint8Array);
    this.reasons = unpack(this.record.reasons, Uint8Array);
    this.linesAbove = unpack(this.record.linesAbove, Float64Array);
    this.linesBelow = unpack(this.record.linesBelow, Float64Array);
    this.computed = unpack(this.record.computed, Int32Array);
    this.length = record.rounds.length;
    this.first = this.length && !record.rounds[0].throws ? 1 : 0; // a run without samples has no opening throws
    this.hasSamples = !record.rounds[0]?.exact;
    this.fullDepth = this.record.isExact ? "exact depth" : "approximate depth";
    this.throwEstimates = unpack(record.rounds[0]?.throwEstimates ?? "", Float64Array);
  }

  /** @param {number} number */
  round(number) {
    this.#unpacked[number] ??= number ? this.#unpackRound(number) : this.#start();
    return this.#unpacked[number];
  }

  /** @returns {Round} */
  #start() {
    const { n, depthRange } = this.record;
    const all = (/** @type {number} */ value) => new Float64Array(this.points.length).fill(value);
    const words = { title: "", narration: "Getting the run ready.", phases: [], numbers: {} };
    const counts = { exact: false, fresh: 0, total: 0, cost: 0, count: n, left: n, boundaries: [], allBoundaries: true };
    const scores = { hits: all(0), held: all(0), wins: all(0), losses: all(0), beaten: all(0) };
    return { ...words, ...counts, ...scores, entered: this.points, corners: [], estimate: all(NaN), lower: all(depthRange[0]), upper: all(depthRange[1]) };
  }

  /** @param {number} number @returns {Round} */
  #unpackRound(number) {
    const sent = this.record.rounds[number - 1];
    const entered = this.points.filter((point) => this.exits[point] >= number);
    /** @param {string | undefined} text @param {new (buffer: ArrayBuffer) => ArrayLike<number>} Type */
    const byPoint = (text, Type) => {
      const values = unpack(text ?? "", Type);
      const spread = new Float64Array(this.points.length);
      for (let k = 0; k < values.length; k++) spread[entered[k]] = values[k];
      return spread;
    };
    const intervalOf = byPoint(sent.intervalOf, Uint16Array);
    /** @param {string | undefined} text One value for each distinct interval. */
    const byInterval = (text) => {
      const values = unpack(text ?? "", Float64Array);
      const spread = new Float64Array(this.points.length);
      for (const point of entered) spread[point] = values[intervalOf[point]];
      return spread;
    };
    const corners = inGroupsOf(this.dimensions, [...unpack(sent.corners ?? "", Float64Array)]);
    return {
      ...sent,
      entered,
      corners: sent.landing ? inGroupsOf(corners.length / sent.landing, corners) : [],
      estimate: byInterval(sent.estimate),
      lower: byInterval(sent.lower),
      upper: byInterval(sent.upper),
      hits: byPoint(sent.hits, Uint8Array),
      held: byPoint(sent.held, Uint8Array),
      wins: byPoint(sent.wins, Float32Array),
      losses: byPoint(sent.losses, Float32Array),
      beaten: byPoint(sent.beaten, Uint8Array),
    };
  }

  /** The last round, up to this one, that the point entered. @param {number} point @param {number} number */
  latest(point, number) {
    return this.round(Math.min(number, this.exits[point]));
  }

  /** Before round 1 is complete, the estimates are those of the throws so far. @param {number} number @param {?Throw} thrown */
  estimates(number, thrown) {
    if (number || !thrown) return this.round(number).estimate;
    const count = this.points.length;
    return this.throwEstimates.subarray(thrown.index * count, (thrown.index + 1) * count);
  }

  /** @param {number} point @param {Throw} thrown */
  isHit(point, thrown) {
    return Boolean(this.round(thrown.round).hits[point] & (1 << thrown.index));
  }

  /** @param {number} number */
  throwCount(number) {
    return this.record.rounds[number - 1]?.throws?.length ?? 0;
  }

  /** The round whose samples are thrown after this one: the next, or else the last that drew any. 0 if none. @param {number} number */
  throwingRound(number) {
    return this.record.rounds.slice(0, number + 1).findLastIndex((round) => round.throws) + 1;
  }

  /** @param {number} point */
  name(point) {
    const label = this.record.labels?.[point];
    return label ? `Row ${this.rows[point]} (${label})` : `Row ${this.rows[point]}`;
  }

  /** A point's values, with any logs undone. @param {number} point */
  valuesOf(point) {
    return this.positions[point].map((value, k) => (this.record.logAxes.includes(k) ? 10 ** value : value));
  }

  /** @param {number} row */
  pointOf(row) {
    const point = this.rows.indexOf(row);
    return point < 0 ? null : point;
  }

  /** @param {number} number */
  isLast(number) {
    return this.record.finished && number === this.length;
  }

  /** @param {number} point @param {number} number */
  isAccepted(point, number) {
    return !this.record.groupCount && this.exits[point] <= number && this.groups[point] === 0;
  }
}

/** @template T @param {number} size @param {T[]} items */
function inGroupsOf(size, items) {
  return Array.from({ length: items.length / size }, (_, k) => items.slice(k * size, (k + 1) * size));
}
