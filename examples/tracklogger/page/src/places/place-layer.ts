import { computed, effect } from "@preact/signals";
import Feature from "ol/Feature.js";
import { Circle, Point } from "ol/geom.js";
import VectorLayer from "ol/layer/Vector.js";
import VectorSource from "ol/source/Vector.js";
import { Fill, Icon, Stroke, Style } from "ol/style.js";
import { label } from "../map/label.js";
import { map, toCoordinate, toMapUnits } from "../map/map.js";
import { palette, Z_INDEX } from "../map/palette.js";
import { type Screen, screen } from "../ui/navigation.js";
import { places } from "./places.js";

const NAMED_FROM_ZOOM = 9;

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

export function startPlaceLayer(): void {
  const [pins, circles] = [new VectorSource(), new VectorSource()];
  const pinLayer = new VectorLayer({ source: pins, zIndex: Z_INDEX.places, declutter: "places" });
  const circleLayer = new VectorLayer({ source: circles, zIndex: Z_INDEX.tracks - 1 });
  map.addLayer(circleLayer);
  map.addLayer(pinLayer);

  effect(() => {
    const { place: color, placeArea, halo } = palette.value;
    const selected = selectedId.value;
    const [plain, large] = [pin(color, halo, 0.9), pin(color, halo, 1.25)];
    const stroke = new Stroke({ color, width: 1, lineDash: [3, 4] });
    circleLayer.setStyle(new Style({ fill: new Fill({ color: placeArea }), stroke }));
    pinLayer.setStyle((feature, resolution) => {
      const named = map.getView().getZoomForResolution(resolution)! >= NAMED_FROM_ZOOM;
      const text = named ? label(feature.get("name"), { color, offsetY: 12 }) : undefined;
      return [new Style({ image: feature.getId() === selected ? large : plain }), new Style({ text })];
    });
  });

  effect(() => {
    const shown = (places.value ?? []).filter(({ id }) => id !== editedId.value);
    pins.clear(true);
    pins.addFeatures(
      shown.map((place) => {
        const opens: Screen = { kind: "place", id: place.id };
        const feature = new Feature({ geometry: new Point(toCoordinate(place)), name: place.name, opens });
        feature.setId(place.id);
        return feature;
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
