import type { Overlay } from "../storage/formats.js";
import { stored } from "../storage/stored.js";

/** The WMS layers on the map, the top one first. */
export const overlays = stored("overlays", []);

type Choice = Pick<Overlay, "url" | "layer" | "title">;

export const NIGHT_LIGHTS: Choice & { credit: string } = {
  url: "https://gibs.earthdata.nasa.gov/wms/epsg3857/best/wms.cgi",
  layer: "VIIRS_Black_Marble",
  title: "Night lights",
  credit: "NASA GIBS",
};

export function findOverlay({ url, layer }: Pick<Choice, "url" | "layer">): Overlay | undefined {
  return overlays.value.find((overlay) => overlay.url === url && overlay.layer === layer);
}

export function addOverlay({ url, layer, title }: Choice): void {
  if (findOverlay({ url, layer })) return;
  // crypto.randomUUID is missing on a page served over plain HTTP.
  const id = crypto.getRandomValues(new Uint32Array(2)).join("-");
  overlays.value = [
    { id, url, layer, title, opacity: 0.8, visible: true, dimensions: {} },
    ...overlays.value,
  ];
}

export function changeOverlay(id: string, changes: Partial<Overlay>): void {
  overlays.value = overlays.value.map((overlay) =>
    overlay.id === id ? { ...overlay, ...changes } : overlay,
  );
}

export function removeOverlay(id: string): void {
  overlays.value = overlays.value.filter((overlay) => overlay.id !== id);
}

/** A `step` of -1 raises the layer. */
export function moveOverlay(id: string, step: -1 | 1): void {
  const list = [...overlays.value];
  const index = list.findIndex((overlay) => overlay.id === id);
  list.splice(Math.max(0, index + step), 0, ...list.splice(index, 1));
  overlays.value = list;
}
