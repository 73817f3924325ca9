import { formatCoordinate } from "@ediza/location";
import { effect } from "@preact/signals";
import Graticule from "ol/layer/Graticule.js";
import { Stroke } from "ol/style.js";
import { label } from "../map/label.js";
import { map } from "../map/map.js";
import { palette } from "../map/palette.js";

/** Degrees between lines. They are decimal, as every position on the page is. */
const INTERVALS = [30, 10, 5, 2, 1, 0.5, 0.2, 0.1, 0.05, 0.02, 0.01, 0.005, 0.002, 0.001, 0.0005, 0.0002];

const short = (degrees: number, axis: "latitude" | "longitude") =>
  formatCoordinate(degrees, { axis, decimals: 4 }).replace(/\.?0+°/, "°");

/** Lines of latitude and longitude, which give the offline map a scale where it has little else. */
export function startGrid(): void {
  effect(() => {
    const { grid, faintText } = palette.value;
    const text = { color: faintText, size: 10, weight: 450 };
    const layer = new Graticule({
      className: "base-vectors",
      minZoom: 6,
      intervals: INTERVALS,
      targetSize: 150,
      strokeStyle: new Stroke({ color: grid, width: 1 }),
      showLabels: true,
      lonLabelPosition: 0,
      latLabelPosition: 0,
      lonLabelFormatter: (longitude) => short(longitude - 360 * Math.round(longitude / 360), "longitude"),
      latLabelFormatter: (latitude) => short(latitude, "latitude"),
      lonLabelStyle: label("", {
        ...text,
        textAlign: "left",
        textBaseline: "bottom",
        offsetX: 4,
        offsetY: -44,
      }),
      latLabelStyle: label("", {
        ...text,
        textAlign: "left",
        textBaseline: "bottom",
        offsetX: 6,
        offsetY: -2,
      }),
    });
    map.addLayer(layer);
    return () => void map.removeLayer(layer);
  });
}
