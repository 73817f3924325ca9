import { coordinate, html, type Markup } from "./markup.js";
import type { Report } from "./model.js";

const jpegUrl = (bytes: Uint8Array) => `data:image/jpeg;base64,${Buffer.from(bytes).toString("base64")}`;

/** Before and after, side by side. Every preview is in the page, and the script shows one at a time. */
export function renderPlayer({ previews, frames }: Report): Markup {
  if (previews.length === 0) return html``;
  const captions = previews.map(
    ({ frame }) => `Frame ${frame + 1} of ${frames.length}: ${frames[frame]?.name}`,
  );
  const pane = (stage: "before" | "after", title: string) => html`<figure>
<div class="pane" id="${stage}">${previews.map(
    (preview, index) =>
      html`<img src="${jpegUrl(preview[stage])}" alt="${captions[index]}" class="${index === 0 && "shown"}">`,
  )}</div>
<figcaption class="${stage}">${title}</figcaption>
</figure>`;
  return html`<section id="player" class="wide">
<div class="panes">${pane("before", "Before")}${pane("after", "After")}</div>
<div class="controls">
<button type="button" id="play">Play</button>
<input type="range" id="position" min="0" max="${previews.length - 1}" value="0" aria-label="Frame">
<label><input type="checkbox" id="guides"> Guides</label>
</div>
<p class="muted"><span id="caption">${captions[0]}</span>${previews.length < frames.length && ` (the preview shows ${previews.length} of them)`}</p>
</section>`;
}

export function renderPoints({ points, previews, frames, input: { width, height } }: Report): Markup {
  const preview = points && previews[points.preview];
  if (!points || !preview) return html``;
  const dots = (list: typeof points.still) =>
    list.map(([x, y]) => `M${coordinate(x)} ${coordinate(y)}h0`).join("");
  return html`<section>
<h2>Tracked points</h2>
<p>On ${frames[preview.frame]?.name}, ${points.still.length} points hold the picture still. ${points.rejected.length} moved on their own and are left out.</p>
<svg class="points" viewBox="0 0 ${width} ${height}" role="img" aria-label="Tracked points over one frame">
<image href="${jpegUrl(preview.before)}" width="${width}" height="${height}" preserveAspectRatio="none"/>
<path class="outline" d="${dots([...points.rejected, ...points.still])}"/>
<path class="rejected" d="${dots(points.rejected)}"/><path class="still" d="${dots(points.still)}"/>
</svg>
<p class="legend"><span class="after">Still</span><span class="before">Moving</span></p>
</section>`;
}
