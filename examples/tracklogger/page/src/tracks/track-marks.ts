import { effect } from "@preact/signals";
import Feature from "ol/Feature.js";
import { MultiPoint, Point } from "ol/geom.js";
import VectorLayer from "ol/layer/Vector.js";
import VectorSource from "ol/source/Vector.js";
import { Circle as Dot, Fill, Stroke, Style } from "ol/style.js";
import { label } from "../map/label.js";
import { map, restingResolution, toCoordinate, toMapUnits } from "../map/map.js";
import { palette, trackColor, Z_INDEX } from "../map/palette.js";
import { waiting } from "../recorder/recorder.js";
import { units } from "../ui/display.js";
import { indexAt, multiples, roundStep } from "./profile-math.js";
import { details, pointedAt } from "./tracks.js";

const MILESTONE_SPACING_PIXELS = 90;
const MAX_MILESTONES = 200;
/** The trail is drawn anew for each position, and a day out of reach leaves tens of thousands. */
const MAX_TRAIL_DOTS = 2000;

function styled(geometry: Point | MultiPoint, style: Style): Feature {
  const feature = new Feature(geometry);
  feature.setStyle(style);
  return feature;
}

function dot(radius: number, fill: string, stroke: string, width: number): Dot {
  return new Dot({ radius, fill: new Fill({ color: fill }), stroke: new Stroke({ color: stroke, width }) });
}

/** Whole kilometres or miles along the selected track, as many as the scale has room for. */
function milestones(): Feature[] {
  const { track, profile = [] } = details.value ?? {};
  if (!track || !profile[0]) return [];
  const unit = units.value.large.metres;
  const length = profile.at(-1)!.distance / unit;
  const spacing = (MILESTONE_SPACING_PIXELS * restingResolution.value) / toMapUnits(unit, profile[0]);
  const step = roundStep(Math.max(1, spacing, length / MAX_MILESTONES), 1);
  const color = trackColor(track.id);
  const image = dot(9, palette.value.halo, color, 2);
  return multiples(step, step, length).flatMap((mark) => {
    const point = profile[indexAt(profile, mark * unit)]!;
    // The profile is a sample of the track, and may have no point close enough.
    if (Math.abs(point.distance / unit - mark) > step / 20) return [];
    const text = label(String(mark), {
      color,
      size: mark < 100 ? 10 : 8,
      weight: 700,
      offsetY: 1,
      stroke: undefined,
    });
    return [styled(new Point(toCoordinate(point)), new Style({ image, text, zIndex: mark }))];
  });
}

function profileCursor(): Feature[] {
  const point = pointedAt.value;
  const image = dot(7, palette.value.text, palette.value.halo, 3);
  return point ? [styled(new Point(toCoordinate(point)), new Style({ image }))] : [];
}

/** What this browser has recorded and the service has yet to get, as a trail of dots. */
function unsentTrail(): Feature[] {
  const stride = Math.ceil(waiting.value.length / MAX_TRAIL_DOTS);
  const fixes = waiting.value.filter((_fix, index) => index % stride === 0);
  const image = new Dot({ radius: 2.5, fill: new Fill({ color: palette.value.position }) });
  return fixes.length ? [styled(new MultiPoint(fixes.map(toCoordinate)), new Style({ image }))] : [];
}

export function startTrackMarks(): void {
  const layers = [
    { draw: unsentTrail, zIndex: Z_INDEX.tracks },
    // A milestone gives way to a place's pin or name.
    { draw: milestones, zIndex: Z_INDEX.tracks, declutter: "places" },
    { draw: profileCursor, zIndex: Z_INDEX.position },
  ];
  for (const { draw, ...options } of layers) {
    const source = new VectorSource();
    map.addLayer(new VectorLayer({ source, ...options }));
    effect(() => {
      source.clear(true);
      source.addFeatures(draw());
    });
  }
}
