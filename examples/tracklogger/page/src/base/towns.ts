import { signal } from "@preact/signals";
import Feature from "ol/Feature.js";
import { Point } from "ol/geom.js";
import VectorLayer from "ol/layer/Vector.js";
import VectorSource from "ol/source/Vector.js";
import { Circle, Fill, Stroke, Style } from "ol/style.js";
import { label } from "../map/label.js";
import { toCoordinate, view } from "../map/map.js";
import { palette } from "../map/palette.js";
import { createViewLoader } from "../map/view-loader.js";
import { request } from "../service/request.js";

const MIN_ZOOM = 5.5;
const CITY_POPULATION = 100_000;

export const townsCredit = signal<string | undefined>(undefined);

/** The largest towns in view, from the service's offline gazetteer. */
export function createTownLayer(className: string): VectorLayer {
  const source = new VectorSource();
  const layer = new VectorLayer({
    source,
    className,
    minZoom: MIN_ZOOM,
    declutter: className,
    renderOrder: (a, b) => b.get("population") - a.get("population"),
  });
  palette.subscribe(({ faintText, text, halo }) => {
    const image = new Circle({
      radius: 3,
      fill: new Fill({ color: halo }),
      stroke: new Stroke({ color: faintText, width: 1.5 }),
    });
    layer.setStyle((town) => {
      const look =
        town.get("population") >= CITY_POPULATION ? { color: text } : { color: faintText, weight: 500 };
      return new Style({
        image,
        text: label(town.get("name"), { ...look, offsetY: -13, padding: [4, 6, 4, 6] }),
      });
    });
  });
  createViewLoader(async (box) => {
    if (view.getZoom()! <= MIN_ZOOM) return;
    const { towns, attribution } = await request("GET /api/towns", { query: { bbox: box.join(",") } });
    source.clear(true);
    source.addFeatures(
      towns.map((town) => new Feature({ ...town, geometry: new Point(toCoordinate(town)) })),
    );
    if (towns.length) townsCredit.value = attribution;
  });
  return layer;
}
