// A run as the panels need it: the payload unpacked, and how each point stands in each round. Round 0 is the start.
import { unpack } from "../core/dom.js";

/**
 * @typedef {object} Sample One subset that the run drew, in the coordinates of the view.
 * @property {number[][]} corners
 * @property {number[][][]} lines Empty if the corners say it all; so are the fills.
 * @property {number[][][]} fills
 * @property {string} narration
 *
 * @typedef {object} Round Its arrays are indexed by point.
 * @property {number[]} entered The drawn points that have values in this round.
 * @property {number} count How many of all points entered it.
 * @property {number} left How many of them stayed in play.
 * @property {Float64Array} estimate With `lower` and `upper`.
 * @property {Uint8Array} holds One bit for each sample that counts for the point.
 * @property {Sample[]} samples
 * @property {?{champions: number[], line: ?number}} contest With it come `wins`, `losses`, `beaten`.
 *
 * @typedef {object} Scene What the panels show.
 * @property {Run} run
 * @property {number} number The round.
 * @property {?{number: number, index: number}} thrown The sample that has just landed, by its round and place.
 * @property {?number} picked A point, as is `hovered`.
 * @property {?Float64Array} depths Exact ones, if they are to be shown.
 */

const ARRAYS = { estimate: Float64Array, lower: Float64Array, upper: Float64Array, holds: Uint8Array, wins: Float32Array, losses: Float32Array, beaten: Uint8Array };

export class Run {
  constructor(record) {
    Object.assign(this, record);
    const columns = record.coordinates.map((column) => unpack(column, Float64Array));
    for (const name of ["rows", "exits", "groups"]) this[name] = unpack(record[name], Int32Array);
    this.extras = unpack(record.extras ?? "", Uint8Array);
    this.all = [...this.rows.keys()];
    this.positions = this.all.map((i) => columns.map((column) => column[i]));
    this.length = record.rounds.length;
    this.first = this.length && !record.rounds[0].samples.length ? 1 : 0;
    this.hasHits = ["simplex", "hyperplane"].includes(this.shape);
    this.unpacked = [];
  }

  /** @returns {Round} */
  round(number) {
    return (this.unpacked[number] ??= number ? this.unpackRound(number) : this.start());
  }

  start() {
    const all = (value) => new Float64Array(this.all.length).fill(value);
    const narration = "Getting the run ready. The first use of a method compiles it, which takes some seconds.";
    return { entered: this.all, count: this.n, left: this.n, cost: 0, estimate: all(NaN), lower: all(0), upper: all(1), boundaries: [], samples: [], narration };
  }

  unpackRound(number) {
    const sent = this.rounds[number - 1];
    const round = { ...sent, entered: this.all.filter((i) => this.exits[i] >= number) };
    for (const [name, Type] of Object.entries(ARRAYS).filter(([own]) => own in sent)) {
      round[name] = new Type(this.all.length);
      unpack(sent[name], Type).forEach((value, k) => (round[name][round.entered[k]] = value));
    }
    return round;
  }

  // The last round, up to this one, that the point entered.
  latest(point, number) {
    return this.round(Math.min(number, this.exits[point]));
  }

  // Before round 1 is complete, a point's estimate is its share of hits in the throws so far.
  estimates({ number, thrown }) {
    if (number || !thrown || !this.hasHits) return this.round(number).estimate;
    return Float64Array.from(this.all, (i) => this.hits(i, 1, thrown.index + 1) / (thrown.index + 1));
  }

  hits(point, number, throws) {
    return [...Array(throws).keys()].filter((index) => this.isHit(point, { number, index })).length;
  }

  isHit(point, { number, index }) {
    return Boolean(this.round(number).holds[point] & (1 << index));
  }

  // The round whose samples are thrown after this one: the next, or failing that the last that drew any. 0 if none.
  throwingRound(number) {
    return this.rounds.slice(0, number + 1).findLastIndex((round) => round.samples.length) + 1;
  }

  // Of a large cloud, the last survivors are sent besides a random share. Shown early, they would look like a dense core.
  hidesExtras(number) {
    const { count, entered } = this.round(number);
    return count > 1.5 * entered.length && !this.isOver(number);
  }

  name(point) {
    return `Row ${this.rows[point]}${this.labels?.[point] ? ` (${this.labels[point]})` : ""}`;
  }

  isOver(number) {
    return this.finished && number === this.length;
  }

  isAccepted(point, number) {
    return !this.groupCount && this.exits[point] <= number && this.groups[point] === 0;
  }

  leader(scene) {
    const { entered, contest } = this.round(scene.number);
    const answer = this.isOver(scene.number) ? entered.filter((i) => this.groups[i] === 0) : [];
    const rivals = [answer, contest?.champions ?? [], entered, this.all].find((points) => points.length);
    const estimate = this.estimates(scene);
    return rivals.reduce((best, i) => (this.sign * estimate[i] > this.sign * estimate[best] ? i : best));
  }

  // A thrown sample as lines and faces. A volume or a pair is completed by the point that the story is about.
  figure(thrown, point) {
    const sample = this.round(thrown.number).samples[thrown.index];
    if (sample.lines.length) return sample;
    if (this.shape === "pair") return { ...sample, lines: sample.corners.map((end) => [end, this.positions[point]]) };
    const corners = this.shape === "volume" ? [...sample.corners, this.positions[point]] : sample.corners;
    return { ...sample, lines: choices(corners, 2), fills: corners.length <= 4 ? choices(corners, 3) : [] };
  }
}

function choices(items, size) {
  if (size === 0) return [[]];
  return items.flatMap((item, i) => choices(items.slice(i + 1), size - 1).map((rest) => [item, ...rest]));
}
