import { computed, effect } from "@preact/signals";
import type { Coordinate } from "ol/coordinate.js";
import Feature from "ol/Feature.js";
import Polyline from "ol/format/Polyline.js";
import { GeometryCollection, LineString, Point } from "ol/geom.js";
import VectorLayer from "ol/layer/Vector.js";
import VectorSource from "ol/source/Vector.js";
import { Circle as Dot, Fill, Stroke, Style } from "ol/style.js";
import { map, toCoordinate, WORLD_WIDTH } from "../map/map.js";
import { palette, trackColor, Z_INDEX } from "../map/palette.js";
import { createViewLoader } from "../map/view-loader.js";
import { connection, onEvent } from "../service/connection.js";
import { createRefresher } from "../service/refresher.js";
import { request } from "../service/request.js";
import type { View } from "../service/types.js";
import type { Screen } from "../ui/navigation.js";
import { notify } from "../ui/notices.js";
import { keptTrack } from "./kept-track.js";
import { selectedId, tracks } from "./tracks.js";

/** While a track grows, its tail is drawn from position events, and the view is loaded again this seldom. */
const REFRESH_PAUSE_MS = 2_000;
/** The service may break a line at a longer pause, so the tail does not join across one. */
const TAIL_GAP_MS = 60_000;

const polyline = new Polyline({ factor: 1e6 });
const routeIds = computed(
  () => new Set(tracks.value?.filter(({ kind }) => kind === "route").map(({ id }) => id)),
);

function shapeOf(coordinates: Coordinate[]) {
  return coordinates.length > 1 ? new LineString(coordinates) : new Point(coordinates[0]!);
}

function trackFeature(id: number, lines: Coordinate[][]): Feature {
  const opens: Screen = { kind: "track", id };
  return new Feature({ geometry: new GeometryCollection(lines.map(shapeOf)), track: id, opens });
}

function decode({ id, lines }: View["tracks"][number]): Feature {
  const read = (line: string) =>
    polyline.readGeometry(line, { featureProjection: "EPSG:3857" }) as LineString;
  return trackFeature(
    id,
    lines.map((line) => read(line).getCoordinates()),
  );
}

function stylesOf(id: number): Style[] {
  const isSelected = id === selectedId.peek();
  const faded = selectedId.peek() !== undefined && !isSelected;
  const isRoute = routeIds.peek().has(id);
  const color = `${trackColor(id)}${faded ? "80" : ""}`;
  const width = isSelected ? 4.5 : 3;
  const zIndex = isSelected ? 2 : 0;
  return [
    new Style({ stroke: new Stroke({ color: palette.peek().halo, width: width + 3 }), zIndex }),
    new Style({
      stroke: new Stroke({ color, width, lineDash: isRoute ? [7, 7] : undefined }),
      image: new Dot({ radius: width, fill: new Fill({ color }) }),
      zIndex: zIndex + 1,
    }),
  ];
}

/** The stored tracks, thinned by the service for the view. */
export function startTrackLayer(): void {
  const source = new VectorSource();
  const layer = new VectorLayer({ source, zIndex: Z_INDEX.tracks });
  map.addLayer(layer);
  effect(() => {
    palette.value;
    selectedId.value;
    layer.setStyle((feature) => stylesOf(feature.get("track")));
  });

  effect(() => {
    if (connection.value === "connected" || !keptTrack.value) return undefined;
    const kept = decode(keptTrack.value);
    kept.unset("opens");
    source.addFeature(kept);
    return () => source.removeFeature(kept);
  });

  /** Steps that are newer than the loaded view. */
  let tail: Feature[] = [];
  const ends = new Map<number, { coordinate: Coordinate; time: number }>();
  onEvent("position", ({ trackId, fix }) => {
    if (trackId === undefined || document.hidden) return ends.clear();
    const [end, coordinate] = [ends.get(trackId), toCoordinate(fix)];
    ends.set(trackId, { coordinate, time: fix.time });
    if (!end || fix.time - end.time > TAIL_GAP_MS) return;
    if (Math.abs(coordinate[0]! - end.coordinate[0]!) > WORLD_WIDTH / 2) return;
    const step = trackFeature(trackId, [[end.coordinate, coordinate]]);
    tail.push(step);
    source.addFeature(step);
  });

  let wasComplete = true;
  const loader = createViewLoader(async (box, width) => {
    const covered = tail.length;
    const view = await request("GET /api/view", { query: { bbox: box.join(","), width } });
    tail = tail.slice(covered);
    source.clear(true);
    source.addFeatures([...view.tracks.map(decode), ...tail]);
    if (wasComplete && !view.complete) {
      notify({ kind: "info", text: "This view holds too many tracks to draw. Zoom in to see the oldest." });
    }
    wasComplete = view.complete;
  });
  const refresh = createRefresher(async () => loader.refresh(), REFRESH_PAUSE_MS);
  onEvent("tracks", () => document.hidden || refresh());
  document.addEventListener("visibilitychange", () => document.hidden || refresh());
}
