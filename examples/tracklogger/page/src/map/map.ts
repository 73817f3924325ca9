import type { Position } from "@ediza/location";
import type { Box } from "@ediza/wms";
import { signal } from "@preact/signals";
import ScaleLine from "ol/control/ScaleLine.js";
import type { Coordinate } from "ol/coordinate.js";
import type { Extent } from "ol/extent.js";
import { defaults as defaultInteractions } from "ol/interaction/defaults.js";
import OlMap from "ol/Map.js";
import { fromLonLat, toLonLat, transformExtent } from "ol/proj.js";
import View from "ol/View.js";
import { display } from "../ui/display.js";

const scaleLine = new ScaleLine({ minWidth: 56 });

/** North stays up, so a view is always a box. */
export const view = new View({ center: fromLonLat([10, 30]), zoom: 2, maxZoom: 20, enableRotation: false });

export const map = new OlMap({
  view,
  controls: [scaleLine],
  interactions: defaultInteractions({ onFocusOnly: false, altShiftDragRotate: false, pinchRotate: false }),
});

/** Of the view when it last came to rest. */
export const restingZoom = signal(2);
export const restingResolution = signal(view.getResolution()!);

export function attachMap(element: HTMLElement): void {
  map.setTarget(element);
  display.subscribe(({ imperial }) => scaleLine.setUnits(imperial ? "us" : "metric"));
  map.on(["loadstart", "loadend"], ({ type }) =>
    element.setAttribute("aria-busy", String(type === "loadstart")),
  );
  map.on("moveend", () => {
    restingZoom.value = view.getZoom()!;
    restingResolution.value = view.getResolution()!;
  });
}

export function toCoordinate({ latitude, longitude }: Position): Coordinate {
  return fromLonLat([longitude, latitude]);
}

export function toPosition(coordinate: Coordinate): Position {
  const [longitude = 0, latitude = 0] = toLonLat(coordinate);
  return { latitude, longitude };
}

export const WORLD_WIDTH = 2 * Math.PI * 6_378_137;

/** The same spot in the copy of the world that is closest to the view. */
export function inViewsWorld([x = 0, y = 0]: Coordinate): Coordinate {
  return [x + WORLD_WIDTH * Math.round((view.getCenter()![0]! - x) / WORLD_WIDTH), y];
}

/** In degrees, with its west within ±180. Its east may lie beyond 180. */
export function toBox(extent: Extent): Box {
  const [west = 0, south = 0, east = 0, north = 0] = transformExtent(extent, "EPSG:3857", "EPSG:4326");
  if (east - west >= 360) return [-180, south, 180, north];
  const shift = 360 * Math.floor((west + 180) / 360);
  return [west - shift, south, east - shift, north];
}

/** Web Mercator units for metres on the ground. */
export function toMapUnits(metres: number, { latitude }: Position): number {
  return metres / Math.cos((Math.min(Math.abs(latitude), 85) * Math.PI) / 180);
}
