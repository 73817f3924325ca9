/** Orange and blue stay apart for colour-blind readers. */
export const STYLE = `
:root {
  color-scheme: light dark;
  --page: #f5f4f0; --card: #fff; --ink: #1c2128; --muted: #5b636e; --rule: #dcdee2;
  --before: #c2570c; --after: #0b6fb8; --flagged: #b4234a;
}
@media (prefers-color-scheme: dark) {
  :root {
    --page: #12161b; --card: #1b2128; --ink: #e8ebef; --muted: #9aa4b0; --rule: #333c47;
    --before: #f59e4b; --after: #5cb8f7; --flagged: #ff7a9c;
  }
}
* { box-sizing: border-box; }
body { margin: 0 auto; padding: 24px 16px 48px; max-width: 1280px; background: var(--page); color: var(--ink);
  font: 15px/1.5 system-ui, sans-serif; overflow-wrap: anywhere; }
h1 { margin: 0; font-size: 26px; }
h2 { margin: 0 0 4px; font-size: 17px; }
p { margin: 4px 0 10px; }
main { display: grid; gap: 16px; margin-top: 16px; grid-template-columns: repeat(auto-fit, minmax(min(100%, 480px), 1fr)); }
section, .figure { padding: 16px; border: 1px solid var(--rule); border-radius: 10px; background: var(--card); }
section > :last-child { margin-bottom: 0; }
svg { display: block; width: 100%; }
button { min-width: 84px; padding: 8px 16px; border: 0; border-radius: 6px; background: var(--ink); color: var(--card);
  font: inherit; cursor: pointer; }
button:disabled { opacity: 0.5; }
dl { display: grid; grid-template-columns: fit-content(45%) 1fr; gap: 2px 16px; font-variant-numeric: tabular-nums; }
dd { margin: 0; }
dt, .muted { color: var(--muted); }
.wide { grid-column: 1 / -1; }
.before { color: var(--before); } .after { color: var(--after); } .flagged { color: var(--flagged); } .neutral { color: var(--muted); }

.figures { display: grid; gap: 16px; grid-template-columns: repeat(auto-fit, minmax(min(100%, 220px), 1fr)); }
.figure strong { display: block; font-size: 22px; }

.panes { display: grid; gap: 8px; grid-template-columns: 1fr 1fr; }
figure { margin: 0; display: grid; grid-template-rows: 1fr auto; }
figcaption { margin-top: 4px; font-weight: 600; }
.pane { display: grid; position: relative; place-items: center; overflow: hidden; border-radius: 6px; background: #000; }
.pane img { grid-area: 1 / 1; width: 100%; max-height: 72vh; object-fit: contain; visibility: hidden; }
.pane img.shown { visibility: visible; }
#player:has(#guides:checked) .pane::after { content: ""; position: absolute; inset: -1px; background-size: 12.5% 16.667%;
  background-image: linear-gradient(#fffa 1px, #0000 1px), linear-gradient(90deg, #fffa 1px, #0000 1px); }
.controls { display: flex; gap: 12px; align-items: center; margin-top: 8px; white-space: nowrap; }
.controls [type="range"] { flex: 1; min-width: 0; }

.chart text { fill: var(--muted); font-size: 12px; }
.rule { stroke: var(--rule); }
.flag { stroke: var(--flagged); stroke-dasharray: 3 3; }
.series { fill: currentColor; }
.series path { fill: none; stroke: currentColor; stroke-width: 1.6; stroke-linejoin: round; }
.legend { display: flex; gap: 16px; margin-top: 6px; font-size: 13px; }
.legend span::before { content: "\\25CF  "; }

.grid, .points { max-height: 440px; }
.grid path, .points path { fill: none; vector-effect: non-scaling-stroke; }
.ideal { stroke: var(--muted); opacity: 0.45; }
.bent { stroke: var(--before); stroke-width: 1.4; }
.points path { stroke-linecap: round; stroke-width: 4; }
.points .outline { stroke: #000a; stroke-width: 6; }
.still { stroke: #5cd0ff; } .rejected { stroke: #ff9a3c; }

.map { position: relative; display: grid; place-content: center; justify-items: center; max-width: 660px; aspect-ratio: 3 / 2;
  overflow: hidden; border-radius: 6px; background: var(--page); }
.map img, .map .marker { position: absolute; inset: 0; width: 100%; height: 100%; }
.marker { fill: #d61f45; stroke: #fff; stroke-width: 3; }
.map:not(.loaded) .marker, .map.loaded button, .map.loaded p { display: none; }
`;
