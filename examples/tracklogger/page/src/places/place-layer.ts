import { computed, effect } from "@preact/signals";
import Feature from "ol/Feature.js";
import { Circle, Point } from "ol/geom.js";
import VectorLayer from "ol/layer/Vector.js";
import Cluster from "ol/source/Cluster.js";
import VectorSource from "ol/source/Vector.js";
import { Circle as Dot, Fill, Icon, Stroke, Style } from "ol/style.js";
import { label } from "../map/label.js";
import { map, toCoordinate, toMapUnits } from "../map/map.js";
import { palette, Z_INDEX } from "../map/palette.js";
import { type Screen, screen } from "../ui/navigation.js";
import { places } from "./places.js";

const NAMED_FROM_ZOOM = 9;
/** With more places than this, those that lie close on the screen are drawn as one count. */
const CROWD = { places: 200, pixels: 56 };

/** The one that is being edited is drawn from its draft, by the pin layer. */
const editedId = computed(() => (screen.value?.kind === "edit-place" ? screen.value.id : undefined));
const selectedId = computed(() => (screen.value?.kind === "place" ? screen.value.id : undefined));

function pin(color: string, halo: string, scale: number): Icon {
  const drawing = `<svg xmlns="http://www.w3.org/2000/svg" width="72" height="90" viewBox="0 0 24 30">
    <path d="M12 28.5C8 23 2 18 2 11.5a10 10 0 0 1 20 0C22 18 16 23 12 28.5Z" fill="${color}" stroke="${halo}" stroke-width="2"/>
    <circle cx="12" cy="11.5" r="3.5" fill="${halo}"/></svg>`;
  const src = `data:image/svg+xml,${encodeURIComponent(drawing)}`;
  return new Icon({ src, scale: scale / 3, anchor: [0.5, 0.95], declutterMode: "obstacle" });
}

/** Places at one spot can never be told apart by zooming, so the first stands for them. */
function merge(centre: Point, members: Feature[]): Feature {
  const [first] = members as [Feature];
  const spotOf = (feature: Feature) => String((feature.getGeometry() as Point).getCoordinates());
  const isCrowd = members.some((member) => spotOf(member) !== spotOf(first));
  return new Feature(isCrowd ? { geometry: centre, crowd: members.length } : first.getProperties());
}

export function startPlaceLayer(): void {
  const [pins, circles] = [new VectorSource(), new VectorSource()];
  const merged = new Cluster({ source: pins, createCluster: merge });
  const pinLayer = new VectorLayer({ source: merged, zIndex: Z_INDEX.places, declutter: "places" });
  const circleLayer = new VectorLayer({ source: circles, zIndex: Z_INDEX.tracks - 1 });
  map.addLayer(circleLayer);
  map.addLayer(pinLayer);

  effect(() => {
    const { place: color, placeArea, halo } = palette.value;
    const selected = selectedId.value;
    const [plain, large] = [pin(color, halo, 0.9), pin(color, halo, 1.25)];
    const disc = new Dot({
      radius: 13,
      fill: new Fill({ color }),
      stroke: new Stroke({ color: halo, width: 2 }),
    });
    const stroke = new Stroke({ color, width: 1, lineDash: [3, 4] });
    circleLayer.setStyle(new Style({ fill: new Fill({ color: placeArea }), stroke }));
    pinLayer.setStyle((feature, resolution) => {
      if (feature.get("crowd")) {
        const text = label(String(feature.get("crowd")), {
          color: halo,
          size: 10,
          stroke: undefined,
          offsetY: 1,
        });
        return new Style({ image: disc, text });
      }
      const named = map.getView().getZoomForResolution(resolution)! >= NAMED_FROM_ZOOM;
      const text = named ? label(feature.get("name"), { color, offsetY: 12 }) : undefined;
      return [new Style({ image: feature.get("place") === selected ? large : plain }), new Style({ text })];
    });
  });

  effect(() => {
    const shown = (places.value ?? []).filter(({ id }) => id !== editedId.value);
    pins.clear(true);
    merged.setDistance(shown.length > CROWD.places ? CROWD.pixels : 0);
    pins.addFeatures(
      shown.map((place) => {
        const opens: Screen = { kind: "place", id: place.id };
        return new Feature({
          geometry: new Point(toCoordinate(place)),
          name: place.name,
          place: place.id,
          opens,
        });
      }),
    );
    circles.clear(true);
    circles.addFeatures(
      shown.flatMap((place) =>
        place.radius ? [new Feature(new Circle(toCoordinate(place), toMapUnits(place.radius, place)))] : [],
      ),
    );
  });
}
