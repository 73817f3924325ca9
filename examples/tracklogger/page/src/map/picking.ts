import type { Pixel } from "ol/pixel.js";
import { narrow } from "../ui/display.js";
import { open, type Screen, screen } from "../ui/navigation.js";
import { showPosition, unplaced } from "./camera.js";
import { map, toPosition, view } from "./map.js";

/** A finger is less exact than a pointer. */
const REACH_PIXELS = 8;
/** The search box lies over this much of the map's top. */
const COVERED_PIXELS = 80;
const NO_PICKING = "base-vectors";

/** A feature that can be tapped has the screen that it `opens`, or is a `crowd` to zoom into. */
function targetAt(pixel: Pixel): Screen | "crowd" | undefined {
  return map.forEachFeatureAtPixel(
    pixel,
    (feature) => (feature.get("crowd") ? "crowd" : feature.get("opens")),
    {
      hitTolerance: REACH_PIXELS,
      layerFilter: (layer) => !layer.getClassName().startsWith(NO_PICKING),
    },
  );
}

function pick(pixel: Pixel) {
  const coordinate = map.getCoordinateFromPixel(pixel);
  const position = toPosition(coordinate);
  const current = screen.value;
  const target = targetAt(pixel);
  unplaced.value = false;
  map.getTargetElement()!.focus({ preventScroll: true });
  if (current?.kind === "edit-place") screen.value = { ...current, place: { ...current.place, ...position } };
  else if (target === "crowd") showPosition(position, view.getZoom()! + 2);
  else open(target ?? { kind: "spot", position });

  // A phone's sheet may have opened over the spot.
  requestAnimationFrame(() => {
    map.updateSize();
    const [, south = 0, , north = 0] = view.calculateExtent();
    const margin = COVERED_PIXELS * view.getResolution()!;
    const y = coordinate[1]!;
    if (narrow.value && (y < south + margin / 2 || y > north - margin)) showPosition(position, 0);
  });
}

export function startPicking(): void {
  const element = map.getTargetElement()!;
  map.on("singleclick", ({ pixel }) => pick(pixel));
  map.on("pointermove", ({ pixel, dragging }) => {
    if (!dragging) element.style.cursor = targetAt(pixel) ? "pointer" : "";
  });
  element.addEventListener("keydown", (event) => {
    if (event.key !== "Enter") return;
    event.preventDefault();
    pick(map.getPixelFromCoordinate(view.getCenter()!));
  });
}
