// A run as the panels need it: the payload unpacked, and how each point stands in each round (from 1).
import { unpack } from "../core/dom.js";
import { depthColour, mark } from "../core/marks.js";

const MOST_GROUP_STYLES = 4;

export class Run {
  constructor(record) {
    Object.assign(this, record);
    this.coordinates = record.coordinates.map((column) => unpack(column, Float64Array));
    for (const name of ["rows", "exits", "groups"]) this[name] = unpack(record[name], Int32Array);
    this.size = this.rows.length;
    this.length = record.rounds.length;
    this.unpacked = [];
    this.styles = stylesOf(this);
  }

  // Arrays are indexed by point; `entered` lists the points that have values in this round.
  round(number) {
    if (!this.unpacked[number]) {
      const sent = this.rounds[number - 1];
      const entered = [...this.exits.keys()].filter((i) => this.exits[i] >= number);
      const round = { ...sent, entered };
      for (const name of ["estimate", "lower", "upper", "holds"]) {
        const Type = name === "holds" ? Uint8Array : Float64Array;
        round[name] = new Type(this.size);
        unpack(sent[name], Type).forEach((value, k) => (round[name][entered[k]] = value));
      }
      this.unpacked[number] = round;
    }
    return this.unpacked[number];
  }

  // The last round, up to this one, that the point entered.
  latest(point, number) {
    return this.round(Math.min(number, this.exits[point]));
  }

  position(point) {
    return this.coordinates.map((column) => column[point]);
  }

  name(point) {
    return `Row ${this.rows[point]}${this.labels?.[point] ? ` (${this.labels[point]})` : ""}`;
  }

  isOver(number) {
    return this.finished && number === this.length;
  }

  styleOf(point, number) {
    const { styles } = this;
    if (this.exits[point] > number) return styles.active;
    if (this.groupCount) return styles.groups[Math.floor((this.groups[point] * styles.groups.length) / this.groupCount)];
    if (this.groups[point] === 0) return styles.accepted;
    return this.exits[point] === number ? styles.dropped : styles.out;
  }

  // Each style with its points, in the order of drawing.
  layers(number) {
    const { out, dropped, active, accepted, groups } = this.styles;
    const order = this.groupCount ? [...groups, active] : [out, dropped, active, accepted];
    const layers = new Map(order.map((style) => [style, []]));
    for (let i = 0; i < this.size; i++) layers.get(this.styleOf(i, number)).push(i);
    return layers;
  }

  leader(number) {
    const { entered, estimate } = this.round(number);
    return entered.reduce((best, i) => (estimate[i] > estimate[best] ? i : best), entered[0] ?? 0);
  }

  // The answer is shown without samples, unless a point is picked.
  shownSamples(number, picked) {
    return this.isOver(number) && picked === null ? [] : this.round(number).samples;
  }

  // The shown samples as lines and fills. Those that count for the picked point are `strong`.
  figures(number, picked) {
    const round = this.round(number);
    return this.shownSamples(number, picked).map((sample, k) => {
      const strong = picked !== null && Boolean(round.holds[picked] & (1 << k));
      if (sample.lines.length) return { ...sample, strong };
      const apex = this.shape === "volume" ? [this.position(picked ?? this.leader(number))] : [];
      const corners = [...sample.corners, ...apex];
      return { lines: choices(corners, 2), fills: corners.length <= 4 ? choices(corners, 3) : [], strong };
    });
  }
}

function choices(items, size) {
  if (size === 0) return [[]];
  return items.flatMap((item, i) => choices(items.slice(i + 1), size - 1).map((rest) => [item, ...rest]));
}

// Plotly has no star in 3D, and its x there is an emoji that not every font has.
const FLAT_OUTLINES = { best: "star", worst: "x", between: ["square", "cross"] };
const SOLID_OUTLINES = { best: "diamond", worst: "square", between: ["ring", "cross"] };

function stylesOf(run) {
  const outlines = run.axes.length === 3 ? SOLID_OUTLINES : FLAT_OUTLINES;
  const median = run.question === "median";
  const gone = median || run.question === "lstatistic" ? "dropped" : "rejected";
  const few = run.groups.filter((group) => group === 0).length <= 8;
  return {
    active: mark("in play", PALETTE.active, "circle", 1, 0.85),
    dropped: mark(`just ${gone}`, PALETTE.dropped, outlines.worst, 1.1, 0.85),
    out: mark(gone, PALETTE.out, "circle", 0.6, 0.5),
    accepted: median
      ? mark("median", PALETTE.answer, outlines.best, few && outlines.best === "star" ? 4 : 2.4)
      : mark(run.question === "lstatistic" ? "weighted" : "accepted", PALETTE.answer, "diamond", few ? 2 : 1.3),
    groups: groupStyles(run.groupCount, outlines),
  };
}

function groupStyles(groups, outlines) {
  const count = Math.min(groups, MOST_GROUP_STYLES);
  const part = groups > count ? "quarter" : "group";
  return Array.from({ length: count }, (_, k) => {
    const place = k === 0 ? "deepest" : k === count - 1 ? "shallowest" : count === 3 ? "middle" : ["", "second", "third"][k];
    const outline = k === 0 ? "diamond" : k === count - 1 ? outlines.worst : outlines.between[k - 1];
    const share = k === 0 ? 1 : k === count - 1 ? 0 : 0.45 - 0.12 * k;
    return mark(`${place} ${part}`, depthColour(share), outline, k === 0 || k === count - 1 ? 1.2 : 0.8);
  });
}
