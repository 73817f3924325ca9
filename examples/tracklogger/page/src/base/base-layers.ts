import { computed, effect, signal } from "@preact/signals";
import TileLayer from "ol/layer/Tile.js";
import ImageTile from "ol/source/ImageTile.js";
import { map } from "../map/map.js";
import type { Credit } from "../map/map-area.js";
import { Z_INDEX } from "../map/palette.js";
import { stored } from "../storage/stored.js";
import { warn } from "../ui/notices.js";
import { startGrid } from "./grid.js";
import { startOverview } from "./overview.js";
import { createTownLayer, townsCredit } from "./towns.js";
import { createCountryNames, createWorldLayer, loadWorld } from "./world.js";

const ONLINE = {
  street: {
    url: "https://tile.openstreetmap.org/{z}/{x}/{y}.png",
    maxZoom: 19,
    credit: { text: "© OpenStreetMap contributors", url: "https://www.openstreetmap.org/copyright" },
  },
  // The 2016 mosaic, as later years may not be used commercially.
  satellite: {
    url: "https://tiles.maps.eox.at/wmts/1.0.0/s2cloudless_3857/default/g/{z}/{y}/{x}.jpg",
    maxZoom: 14,
    credit: {
      text: "Sentinel-2 cloudless by EOX IT Services GmbH (contains modified Copernicus Sentinel data 2016 & 2017), CC BY 4.0",
      url: "https://s2maps.eu",
    },
  },
};

const NATURAL_EARTH = { text: "Natural Earth", url: "https://www.naturalearthdata.com" };

/** Closer in, outlines drawn for 1:50 million would put a coast path in the sea. */
const OUTLINES_MAX_ZOOM = 11;

export const base = stored("base", "offline");
export const baseProblem = signal<string | undefined>(undefined);

/** The offline map is always credited, since it lies under the others and shows where their tiles are missing. */
export const baseCredits = computed<Credit[]>(() => [
  ...(base.value === "offline" ? [] : [ONLINE[base.value].credit]),
  NATURAL_EARTH,
  ...(townsCredit.value ? [{ text: townsCredit.value }] : []),
]);

function showOnline(name: keyof typeof ONLINE): () => void {
  const { url, maxZoom } = ONLINE[name];
  const source = new ImageTile({ url, maxZoom });
  const layer = new TileLayer({ source, className: `raster ${name}`, zIndex: Z_INDEX.base + 1 });
  const retry = () => source.refresh();
  source.on("tileloaderror", () => {
    if (base.value !== name) return;
    baseProblem.value = `Tiles from ${new URL(url).host} do not load. The offline map shows in their place.`;
  });
  source.on("tileloadend", () => {
    baseProblem.value = undefined;
  });
  addEventListener("online", retry);
  map.addLayer(layer);
  return () => {
    removeEventListener("online", retry);
    map.removeLayer(layer);
    layer.dispose();
    baseProblem.value = undefined;
  };
}

export function startBaseLayers(): void {
  const outlines = createWorldLayer("base-vectors");
  outlines.setMaxZoom(OUTLINES_MAX_ZOOM);
  map.addLayer(outlines);
  startGrid();
  map.addLayer(createCountryNames("base-vectors"));
  map.addLayer(createTownLayer("base-vectors"));
  startOverview(OUTLINES_MAX_ZOOM - 3);
  loadWorld().catch(warn);
  effect(() => (base.value === "offline" ? undefined : showOnline(base.value)));
}
