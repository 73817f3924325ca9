import { coordinate, html, type Markup } from "./markup.js";

type Values = readonly (number | undefined)[];

export interface Chart {
  label: string;
  unit: string;
  before: Values;
  after: Values;
  /** Indices of the frames to mark. */
  flagged: readonly number[];
}

const WIDTH = 560;
const HEIGHT = 230;
const PLOT = { left: 56, right: WIDTH - 16, top: 12, bottom: HEIGHT - 40 };
/** Dots run together beyond this many frames. */
const MOST_DOTS = 80;

/** Round values from at or below `low` to at or above `high`, about four steps apart. */
function ticks(low: number, high: number): number[] {
  const rough = (high - low) / 4;
  const magnitude = 10 ** Math.floor(Math.log10(rough));
  const step = magnitude * ([1, 2, 5].find((factor) => factor * magnitude >= rough) ?? 10);
  const first = Math.floor(low / step);
  const count = Math.ceil(high / step) - first + 1;
  return Array.from({ length: count }, (_, index) => Number(((first + index) * step).toPrecision(6)));
}

/** A line chart of one measure for each frame, before and after. An unmeasured frame leaves a gap. */
export function renderChart({ label, unit, before, after, flagged }: Chart): Markup {
  const measured = [...before, ...after].filter((value) => value !== undefined);
  if (measured.length === 0) return html`<p class="muted">Not measured.</p>`;

  const levels = ticks(
    measured.reduce((low, value) => Math.min(low, value), 0),
    measured.reduce((high, value) => Math.max(high, value), 1),
  );
  const [low, high] = [levels[0]!, levels.at(-1)!];
  const lastFrame = Math.max(1, before.length - 1);
  const x = (frame: number) => coordinate(PLOT.left + (frame / lastFrame) * (PLOT.right - PLOT.left));
  const y = (value: number) =>
    coordinate(PLOT.bottom - ((value - low) / (high - low)) * (PLOT.bottom - PLOT.top));
  const frameNumbers = [...new Set([1, ...ticks(0, lastFrame + 1)])].filter(
    (number) => Number.isInteger(number) && number >= 1 && number <= before.length,
  );

  const series = (name: string, values: Values) => {
    const path = values.map((value, frame) =>
      value === undefined ? "" : `${values[frame - 1] === undefined ? "M" : "L"}${x(frame)} ${y(value)}`,
    );
    const dots = values.map(
      (value, frame) =>
        value !== undefined &&
        values.length <= MOST_DOTS &&
        html`<circle cx="${x(frame)}" cy="${y(value)}" r="2.5"><title>Frame ${frame + 1}: ${value.toFixed(2)} ${unit}</title></circle>`,
    );
    return html`<g class="series ${name}"><path d="${path.join("")}"/>${dots}</g>`;
  };

  return html`<svg class="chart" viewBox="0 0 ${WIDTH} ${HEIGHT}" role="img" aria-label="${label}">
${levels.map(
  (level) => html`<path class="rule" d="M${PLOT.left} ${y(level)}H${PLOT.right}"/>
<text x="${PLOT.left - 8}" y="${y(level) + 4}" text-anchor="end">${level} ${unit}</text>`,
)}
${frameNumbers.map((number) => html`<text x="${x(number - 1)}" y="${PLOT.bottom + 18}" text-anchor="middle">${number}</text>`)}
<text x="${(PLOT.left + PLOT.right) / 2}" y="${HEIGHT - 3}" text-anchor="middle">frame</text>
${flagged.map((frame) => html`<path class="flag" d="M${x(frame)} ${PLOT.top}V${PLOT.bottom}"/>`)}
${series("before", before)}${series("after", after)}
</svg>
<p class="legend"><span class="before">Before</span><span class="after">After</span>${flagged.length > 0 && html`<span class="flagged">Flagged</span>`}</p>`;
}
