import { getMapUrl } from "@ediza/wms";
import { html, type Markup } from "./markup.js";
import type { ReportSite } from "./model.js";

export const MAP_SERVER = new URL("https://ows.terrestris.de/osm/service");
const MAP_LAYER = "OSM-WMS";
const WIDTH = 900;
const HEIGHT = 600;
/** Half the map's height in degrees of latitude: about 4 km. */
const HALF_HEIGHT = 0.036;

const clamp = (value: number, limit: number) => Math.min(limit, Math.max(-limit, value));

/** The request for a map around the site, and the site's place on it in percent from the top left. */
function siteMap({ latitude, longitude }: ReportSite) {
  const halfWidth = Math.min(180, (HALF_HEIGHT * WIDTH) / HEIGHT / Math.cos((latitude * Math.PI) / 180));
  // Near a pole or the antimeridian the map slides aside, since a server draws nothing beyond them.
  const centreX = clamp(longitude, 180 - halfWidth);
  const centreY = clamp(latitude, 90 - HALF_HEIGHT);
  const url = getMapUrl(MAP_SERVER.href, {
    version: "1.1.1",
    layers: [MAP_LAYER],
    crs: "EPSG:4326",
    bbox: [centreX - halfWidth, centreY - HALF_HEIGHT, centreX + halfWidth, centreY + HALF_HEIGHT],
    width: WIDTH,
    height: HEIGHT,
    format: "image/png",
  });
  return {
    url,
    left: 50 + (50 * (longitude - centreX)) / halfWidth,
    top: 50 - (50 * (latitude - centreY)) / HALF_HEIGHT,
  };
}

/** The map loads only on a click, because the request tells its server where the photos were taken. */
export function renderSite(site: ReportSite | undefined): Markup {
  if (!site) {
    return html`<section>
<h2>Site</h2>
<p>The photos carry no position. For a map of the site, develop again with <code>--site LAT,LON</code>.</p>
</section>`;
  }
  const { url, left, top } = siteMap(site);
  const degrees = (value: number, positive: string, negative: string) =>
    `${Math.abs(value).toFixed(5)}° ${value < 0 ? negative : positive}`;
  return html`<section>
<h2>Site</h2>
<p>${degrees(site.latitude, "N", "S")}, ${degrees(site.longitude, "E", "W")}, from ${site.origin}.</p>
<div class="map" id="map">
<button type="button" id="load-map" data-url="${url}">Load the map</button>
<p id="map-status" class="muted" role="status">This sends the position to ${MAP_SERVER.host}.</p>
<svg class="marker" aria-hidden="true"><circle cx="${left.toFixed(2)}%" cy="${top.toFixed(2)}%" r="8"/></svg>
</div>
<p class="muted">Map data © OpenStreetMap contributors, served by terrestris.</p>
</section>`;
}
