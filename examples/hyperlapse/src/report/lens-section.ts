import { coordinate, html, type Markup } from "./markup.js";
import type { Report } from "./model.js";

const CELLS_ACROSS_SHORT_SIDE = 6;
const SAMPLES_PER_LINE = 24;

/** A square grid as a perfect lens would show it, and as this one does. */
export function renderLens({ lens, input: { width, height } }: Report): Markup {
  const cell = Math.min(width, height) / CELLS_ACROSS_SHORT_SIDE;
  const spread = (length: number) => {
    const cells = Math.round(length / cell);
    return Array.from({ length: cells + 1 }, (_, index) => (index / cells) * (length - 1));
  };
  const steps = Array.from({ length: SAMPLES_PER_LINE + 1 }, (_, index) => index / SAMPLES_PER_LINE);
  const lines = [
    ...spread(width).map((x) => steps.map((step): [number, number] => [x, step * (height - 1)])),
    ...spread(height).map((y) => steps.map((step): [number, number] => [step * (width - 1), y])),
  ];
  const path = (project: Report["lens"]["distort"]) =>
    lines
      .map((line) => line.map((pixel) => project(pixel)).filter((pixel) => pixel.every(Number.isFinite)))
      .filter((line) => line.length > 1)
      .map((line) => `M${line.map((pixel) => pixel.map(coordinate).join(" ")).join("L")}`)
      .join("");
  const margin = cell / 4;

  return html`<section>
<h2>Lens</h2>
<p>${lens.origin}</p>
<svg class="grid" viewBox="${[-margin, -margin, width + 2 * margin, height + 2 * margin].map(coordinate).join(" ")}" role="img" aria-label="A straight grid, and the same grid through the lens">
<path class="ideal" d="${path((pixel) => pixel)}"/><path class="bent" d="${path((pixel) => lens.distort(pixel))}"/>
</svg>
<p class="legend"><span class="neutral">Straight lines</span><span class="before">Through this lens</span></p>
<dl>${lens.facts.map(([label, value]) => html`<dt>${label}</dt><dd>${value}</dd>`)}</dl>
</section>`;
}
