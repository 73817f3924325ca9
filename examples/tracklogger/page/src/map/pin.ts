import { effect } from "@preact/signals";
import Feature from "ol/Feature.js";
import { Circle, Point } from "ol/geom.js";
import VectorLayer from "ol/layer/Vector.js";
import VectorSource from "ol/source/Vector.js";
import { Circle as Dot, Fill, Stroke, Style } from "ol/style.js";
import { screen } from "../ui/navigation.js";
import { map, toCoordinate, toMapUnits } from "./map.js";
import { palette, Z_INDEX } from "./palette.js";

/** Marks the spot that the panel is about, or the place that is being edited. */
export function startPin(): void {
  const source = new VectorSource();
  const layer = new VectorLayer({ source, zIndex: Z_INDEX.position });
  map.addLayer(layer);
  effect(() => {
    const { text, halo, place, placeArea } = palette.value;
    const ring = (color: string, width: number) =>
      new Style({ image: new Dot({ radius: 9, stroke: new Stroke({ color, width }) }) });
    const area = new Style({
      fill: new Fill({ color: placeArea }),
      stroke: new Stroke({ color: place, width: 1.5 }),
    });
    const centre = new Style({ image: new Dot({ radius: 2.5, fill: new Fill({ color: text }) }) });
    layer.setStyle([area, ring(halo, 6), ring(text, 2.5), centre]);
  });
  screen.subscribe((current) => {
    source.clear();
    if (current?.kind === "spot") source.addFeature(new Feature(new Point(toCoordinate(current.position))));
    if (current?.kind !== "edit-place") return;
    const { place } = current;
    source.addFeature(new Feature(new Point(toCoordinate(place))));
    if (place.radius)
      source.addFeature(new Feature(new Circle(toCoordinate(place), toMapUnits(place.radius, place))));
  });
}
