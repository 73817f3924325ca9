import { computed, effect } from "@preact/signals";
import Feature from "ol/Feature.js";
import { Circle, Point } from "ol/geom.js";
import VectorLayer from "ol/layer/Vector.js";
import VectorSource from "ol/source/Vector.js";
import { Circle as Dot, Fill, Icon, Stroke, Style } from "ol/style.js";
import { label } from "../map/label.js";
import { map, toCoordinate, toMapUnits } from "../map/map.js";
import { palette, Z_INDEX } from "../map/palette.js";
import { deviceLabel, isFresh, type Sighting, sightings } from "./positions.js";

const BEAM_LENGTH = 46;
const BEAM_HALF_ANGLE = Math.PI / 6;
/** Drawn larger and scaled down, to be sharp on any screen. */
const BEAM_DENSITY = 3;

/** A fading wedge that points up from the image's centre. */
const beam = computed(() => {
  const radius = BEAM_LENGTH * BEAM_DENSITY;
  const canvas = Object.assign(document.createElement("canvas"), { width: 2 * radius, height: 2 * radius });
  const context = canvas.getContext("2d")!;
  const fade = context.createRadialGradient(radius, radius, 0, radius, radius, radius);
  fade.addColorStop(0.15, `${palette.value.position}b0`);
  fade.addColorStop(1, `${palette.value.position}00`);
  context.fillStyle = fade;
  context.moveTo(radius, radius);
  context.arc(radius, radius, radius, -Math.PI / 2 - BEAM_HALF_ANGLE, -Math.PI / 2 + BEAM_HALF_ANGLE);
  context.fill();
  return canvas;
});

/** As text, so that the map is drawn again when a device goes quiet and not every second. */
const freshness = computed(() => [...sightings.value.values()].map((sighting) => isFresh(sighting)).join());

function draw(sighting: Sighting, named: boolean): Feature {
  const { device, fix } = sighting;
  const { position, accuracy, stale, halo } = palette.value;
  const fresh = isFresh(sighting, Date.now());
  const color = fresh ? position : stale;
  const centre = toCoordinate(fix);
  const styles: Style[] = [];
  if (fresh && fix.accuracy) {
    const geometry = new Circle(centre, toMapUnits(fix.accuracy, fix));
    const stroke = new Stroke({ color: `${color}50`, width: 1 });
    styles.push(new Style({ geometry, fill: new Fill({ color: accuracy }), stroke }));
  }
  if (fresh && fix.bearing !== undefined) {
    const rotation = (fix.bearing * Math.PI) / 180;
    styles.push(new Style({ image: new Icon({ img: beam.value, scale: 1 / BEAM_DENSITY, rotation }) }));
  }
  styles.push(
    new Style({
      image: new Dot({ radius: 8, fill: new Fill({ color }), stroke: new Stroke({ color: halo, width: 3 }) }),
      text: named ? label(deviceLabel(device), { color, offsetY: 21 }) : undefined,
    }),
  );
  const feature = new Feature(new Point(centre));
  feature.setStyle(styles);
  return feature;
}

/** Each device's dot, with its accuracy as a circle and its heading as a beam. A quiet one turns grey. */
export function startPositionLayer(): void {
  const source = new VectorSource();
  map.addLayer(
    new VectorLayer({ source, zIndex: Z_INDEX.position, renderBuffer: 1000, updateWhileAnimating: true }),
  );
  effect(() => {
    freshness.value;
    const all = [...sightings.value.values()];
    source.clear(true);
    source.addFeatures(all.map((sighting) => draw(sighting, all.length > 1)));
  });
}
