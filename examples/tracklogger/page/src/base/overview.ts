import { effect } from "@preact/signals";
import OlMap from "ol/Map.js";
import View from "ol/View.js";
import { map, restingZoom, view } from "../map/map.js";
import { roomy } from "../ui/display.js";
import { createCountryNames, createWorldLayer } from "./world.js";

const ZOOM = 3.5;

/** A small map of the countries around, once the large one is too close in to show them. */
export function startOverview(fromZoom: number): void {
  const target = document.getElementById("overview")!;
  const around = new View({ center: view.getCenter(), zoom: ZOOM });
  const layers = [createWorldLayer("overview"), createCountryNames("overview")];
  new OlMap({ target, view: around, layers, controls: [], interactions: [] });
  map.on("moveend", () => {
    const [[x = 0, y = 0], [oldX = 0, oldY = 0]] = [view.getCenter()!, around.getCenter()!];
    if (Math.hypot(x - oldX, y - oldY) > around.getResolution()!) around.setCenter([x, y]);
  });
  effect(() => {
    target.hidden = !roomy.value || restingZoom.value < fromZoom;
  });
}
