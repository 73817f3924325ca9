import Feature from "ol/Feature.js";
import { MultiLineString, type Point, Polygon } from "ol/geom.js";
import VectorLayer from "ol/layer/Vector.js";
import VectorSource from "ol/source/Vector.js";
import { Fill, Stroke, Style } from "ol/style.js";
import { feature, mesh } from "topojson-client";
import type { GeometryCollection, Topology } from "topojson-specification";
import countriesUrl from "world-atlas/countries-50m.json?url";
import { label } from "../map/label.js";
import { palette } from "../map/palette.js";
import { flattenPolygon, unwrapLine, withCopies } from "./unwrap.js";

type Atlas = Topology<{ countries: GeometryCollection<{ name: string }> }>;

const shapes = new VectorSource();
const names = new VectorSource<Feature<Point>>();

/** A country is named once its largest part covers a square this many pixels wide. */
const NAMED_FROM_PIXELS = 38;

export async function loadWorld(): Promise<void> {
  const response = await fetch(countriesUrl);
  if (!response.ok) throw new Error(`The offline map is missing: HTTP ${response.status}.`);
  const atlas: Atlas = await response.json();
  const { countries } = atlas.objects;
  const features: Feature[] = [];

  for (const { geometry, properties } of feature(atlas, countries).features) {
    if (geometry.type !== "Polygon" && geometry.type !== "MultiPolygon") continue;
    const parts = (geometry.type === "Polygon" ? [geometry.coordinates] : geometry.coordinates)
      .flatMap(flattenPolygon)
      .map((rings) => new Polygon(rings).transform("EPSG:4326", "EPSG:3857"));
    features.push(...parts.map((part) => new Feature({ geometry: part, kind: "land" })));
    const largest = parts.reduce((best, part) => (part.getArea() > best.getArea() ? part : best));
    const span = Math.sqrt(largest.getArea());
    names.addFeature(new Feature({ geometry: largest.getInteriorPoint(), name: properties.name, span }));
  }
  for (const kind of ["coast", "border"]) {
    for (const line of mesh(atlas, countries, (a, b) => (a === b) === (kind === "coast")).coordinates) {
      const geometry = new MultiLineString(withCopies([unwrapLine(line)]).flat());
      features.push(new Feature({ geometry: geometry.transform("EPSG:4326", "EPSG:3857"), kind }));
    }
  }
  shapes.addFeatures(features);
}

/** Land, coasts and borders on the sea. */
export function createWorldLayer(className: string): VectorLayer {
  const layer = new VectorLayer({ source: shapes, className });
  palette.subscribe(({ sea, land, coast, border }) => {
    const styles: Record<string, Style> = {
      land: new Style({ fill: new Fill({ color: land }) }),
      coast: new Style({ stroke: new Stroke({ color: coast, width: 1 }), zIndex: 1 }),
      border: new Style({ stroke: new Stroke({ color: border, width: 1 }), zIndex: 1 }),
    };
    layer.setBackground(sea);
    layer.setStyle((shape) => styles[shape.get("kind")]);
  });
  return layer;
}

export function createCountryNames(className: string): VectorLayer {
  const layer = new VectorLayer({
    source: names,
    className,
    declutter: className,
    maxZoom: 9,
    renderOrder: (a, b) => b.get("span") - a.get("span"),
  });
  palette.subscribe(({ faintText }) => {
    layer.setStyle((country, resolution) => {
      if (country.get("span") / resolution < NAMED_FROM_PIXELS) return undefined;
      const text = label(country.get("name"), {
        color: faintText,
        size: 11,
        weight: 500,
        padding: [4, 4, 4, 4],
      });
      return new Style({ text });
    });
  });
  return layer;
}
