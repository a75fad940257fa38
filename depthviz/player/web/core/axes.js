// Ticks, grid and titles of a flat chart, on a canvas.

export const GRID = "rgba(140, 147, 157, 0.2)";

// About `count` round values from `low` to `high`, each with its label.
export function ticksOf([low, high], count) {
  const rough = (high - low) / count;
  const power = 10 ** Math.floor(Math.log10(rough));
  const step = power * [1, 2, 5, 10].find((factor) => factor * power * 1.4 >= rough);
  if (!(step > 0) || !Number.isFinite(step)) return [];
  const first = Math.ceil(low / step);
  const values = Array.from({ length: Math.floor(high / step) - first + 1 }, (_, k) => Number(((first + k) * step).toPrecision(14)));
  const label = (value) => (value && (step >= 1e5 || step < 1e-4) && String(value).length > 6 ? value.toExponential() : String(value));
  return values.map((value) => ({ value, label: label(value).replace("-", "−") }));
}

export function write(context, text, x, y, { align = "center", baseline = "middle", most } = {}) {
  Object.assign(context, { textAlign: align, textBaseline: baseline });
  context.fillText(text, x, y, most);
}

export function stroke(context, pixels) {
  context.beginPath();
  for (const [x, y] of pixels) context.lineTo(x, y);
  context.stroke();
}

export function drawAxes(context, [across, up], { box: [left, top, width, height], x, y }, { scale }) {
  context.strokeStyle = GRID;
  for (const { value, label } of across.bare ? [] : ticksOf(across.range, width / (95 * scale))) {
    stroke(context, [[x(value), top], [x(value), top + height]]);
    write(context, label, x(value), top + height + 10 * scale);
  }
  for (const { value, label } of ticksOf(up.range, height / (55 * scale))) {
    stroke(context, [[left, y(value)], [left + width, y(value)]]);
    write(context, label, left - 4, y(value), { align: "right", most: left - 20 * scale });
  }
  write(context, across.title, left + width / 2, top + height + (across.bare ? 16 : 27) * scale, { most: width });
  context.save();
  context.rotate(-Math.PI / 2);
  write(context, up.title, -top - height / 2, 8 * scale, { most: height });
  context.restore();
}
