import { createHash } from "node:crypto";
import { renderChart } from "./chart.js";
import { flicker, relativeBrightness, typicalDrift } from "./figures.js";
import { renderLens } from "./lens-section.js";
import { html, Markup } from "./markup.js";
import type { Report } from "./model.js";
import { renderPlayer, renderPoints } from "./picture-sections.js";
import { SCRIPT } from "./script.js";
import { MAP_SERVER, renderSite } from "./site-section.js";
import { STYLE } from "./style.js";

function change(before: number | undefined, after: number | undefined, unit: string): Markup {
  if (before === undefined || after === undefined) return html`not measured`;
  const rounded = (value: number) => value.toFixed(value < 1 ? 2 : 1);
  return html`<span class="before">${rounded(before)}</span> → <span class="after">${rounded(after)}</span> ${unit}`;
}

function renderFigures({ frames, keptArea, output }: Report, flaggedCount: number): Markup {
  const figure = (label: string, value: Markup | string, detail: string) =>
    html`<div class="figure">${label}<strong>${value}</strong><span class="muted">${detail}</span></div>`;
  return html`<div class="figures wide">
${figure("Drift", change(typicalDrift(frames, "Before"), typicalDrift(frames, "After"), "px"), "90th percentile of frames")}
${figure("Flicker", change(flicker(frames, "Before"), flicker(frames, "After"), "%"), "RMS step between frames")}
${figure("Area kept", `${Math.round(100 * keptArea)} %`, `${output.width} × ${output.height} px`)}
${figure("Flagged frames", String(flaggedCount), `of ${frames.length}`)}
</div>`;
}

function renderNotes({ frames, notes }: Report): Markup {
  const items = [
    ...frames.flatMap(({ name, flag }, index) =>
      flag === undefined ? [] : html`<li><b class="flagged">Frame ${index + 1}, ${name}:</b> ${flag}</li>`,
    ),
    ...notes.map((note) => html`<li>${note}</li>`),
  ];
  return html`<section>
<h2>Flagged frames and notes</h2>
${items.length > 0 ? html`<ul>${items}</ul>` : html`<p>Every frame was solved.</p>`}
</section>`;
}

/** One self-contained page. Its policy allows its own script, and no request but the site map's. */
export function renderReport(report: Report): string {
  const { title, frames, input } = report;
  const flagged = frames.flatMap(({ flag }, index) => (flag === undefined ? [] : index));
  const scriptHash = createHash("sha256").update(SCRIPT).digest("base64");
  const policy = `default-src 'none'; img-src data: ${MAP_SERVER.origin}; style-src 'unsafe-inline'; script-src 'sha256-${scriptHash}'`;
  return html`<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="${policy}">
<link rel="icon" href="data:,">
<title>${title}: hyperlapse report</title>
<style>${new Markup(STYLE)}</style>
</head>
<body>
<header>
<h1>${title}</h1>
<p class="muted">${frames.length} frames of ${input.width} × ${input.height} px, in ${report.mode} mode. ${report.modeReason}</p>
</header>
<main>
${renderPlayer(report)}
${renderFigures(report, flagged.length)}
<section>
<h2>Drift per frame</h2>
<p>How far the still points lie from their place, in the photos' pixels.</p>
${renderChart({
  label: "Drift per frame, before and after",
  unit: "px",
  before: frames.map((frame) => frame.driftBefore),
  after: frames.map((frame) => frame.driftAfter),
  flagged,
})}
</section>
<section>
<h2>Flicker</h2>
<p>Each frame's brightness against the film's mean. Slow changes are kept.</p>
${renderChart({
  label: "Brightness per frame, before and after",
  unit: "%",
  before: relativeBrightness(frames, "Before"),
  after: relativeBrightness(frames, "After"),
  flagged,
})}
</section>
${renderPoints(report)}
${renderLens(report)}
${renderSite(report.site)}
${renderNotes(report)}
</main>
<script>${new Markup(SCRIPT)}</script>
</body>
</html>
`.text;
}
