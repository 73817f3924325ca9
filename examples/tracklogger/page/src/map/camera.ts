import type { Position } from "@ediza/location";
import type { Box } from "@ediza/wms";
import { signal } from "@preact/signals";
import type { Coordinate } from "ol/coordinate.js";
import { easeOut } from "ol/easing.js";
import { buffer, containsCoordinate, getCenter, getWidth } from "ol/extent.js";
import { transformExtent } from "ol/proj.js";
import { stored } from "../storage/stored.js";
import { reducedMotion } from "../ui/display.js";
import { inViewsWorld, map, toCoordinate, toPosition, view } from "./map.js";

/** About 5 km across a laptop's screen. */
export const WALKING_ZOOM = 14;

const savedView = stored("view", null, { shared: false });

/** The map stays centred on the position. Any other move ends it. */
export const following = signal(savedView.peek()?.follow ?? false);

/** Nothing has placed the map yet: no earlier visit, no position and no move by the user. */
export const unplaced = signal(savedView.peek() === null);

/** A flight to somewhere far would fetch tiles all along the way, so only a short move is animated. */
function durationMs(to: Coordinate): number {
  const extent = view.calculateExtent();
  const isNear = containsCoordinate(buffer(extent, getWidth(extent)), to);
  return isNear && !reducedMotion.peek() && !unplaced.peek() ? 300 : 0;
}

export function zoomBy(levels: number): void {
  view.animate({ zoom: view.getZoom()! + levels, duration: durationMs(view.getCenter()!), easing: easeOut });
}

export function centreOn(position: Position, minZoom = 0): void {
  const center = inViewsWorld(toCoordinate(position));
  const zoom = Math.max(view.getZoom()!, minZoom);
  view.cancelAnimations();
  view.animate({ center, zoom, duration: durationMs(center), easing: easeOut });
  unplaced.value = false;
}

export function showPosition(position: Position, minZoom = WALKING_ZOOM): void {
  following.value = false;
  centreOn(position, minZoom);
}

/** A box may cross the antimeridian, and a WMS layer's may run past the poles. */
export function showBox([west, south, east, north]: Box): void {
  following.value = false;
  const clamp = (latitude: number) => Math.max(-85, Math.min(85, latitude));
  const box = [
    west,
    clamp(Math.min(south, north)),
    east < west ? east + 360 : east,
    clamp(Math.max(south, north)),
  ];
  const extent = transformExtent(box, "EPSG:4326", "EPSG:3857");
  const duration = durationMs(getCenter(extent));
  unplaced.value = false;
  // The panel may be about to open, and change the map's size.
  requestAnimationFrame(() => {
    map.updateSize();
    const margin = Math.min(...map.getSize()!) / 8;
    view.cancelAnimations();
    view.fit(extent, {
      padding: [margin + 32, margin + 16, margin, margin],
      maxZoom: 16,
      duration,
      easing: easeOut,
    });
  });
}

function takeControl() {
  following.value = false;
  unplaced.value = false;
}

export function startCamera(): void {
  const saved = savedView.peek();
  if (saved) {
    view.setCenter(toCoordinate(saved));
    view.setZoom(saved.zoom);
  }
  function save() {
    if (unplaced.peek()) return;
    savedView.value = { ...toPosition(view.getCenter()!), zoom: view.getZoom()!, follow: following.peek() };
  }
  map.on("moveend", save);
  following.subscribe(save);
  // Two fingers are a zoom, which keeps following.
  map.on("pointerdrag", ({ activePointers }) => {
    if ((activePointers?.length ?? 1) === 1) takeControl();
  });
  map.getTargetElement()!.addEventListener("keydown", ({ key }) => key.startsWith("Arrow") && takeControl());
}
