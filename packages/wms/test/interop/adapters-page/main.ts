// The test type-checks this file against each library's own types before Chromium runs it.
import * as L from "leaflet";
import * as maplibre from "maplibre-gl";
import TileLayer from "ol/layer/Tile.js";
import OpenLayersMap from "ol/Map.js";
import { fromLonLat } from "ol/proj.js";
import ImageTile from "ol/source/ImageTile.js";
import View from "ol/View.js";
import {
  type AdapterOptions,
  leafletLayer,
  mapLibreSource,
  openLayersSource,
} from "../../../src/browser/index.js";
import { createWmsClient, type WmsClient } from "../../../src/index.js";

type Show = (client: WmsClient, options: AdapterOptions, loaded: () => void) => void;

/** Each shows 10° E, 50° N at XYZ zoom 4. */
const libraries: Record<string, Show> = {
  openlayers(client, options, loaded) {
    const layers = [
      new TileLayer({ source: new ImageTile({ ...openLayersSource(client, options), transition: 0 }) }),
    ];
    const view = new View({ center: fromLonLat([10, 50]), zoom: 4 });
    new OpenLayersMap({ target: "map", controls: [], layers, view }).once("rendercomplete", loaded);
  },
  leaflet(client, options, loaded) {
    const map = L.map("map", { zoomControl: false, attributionControl: false, fadeAnimation: false });
    const layer: L.GridLayer = leafletLayer(
      L.gridLayer({ tileSize: options.tileSize ?? 256 }),
      client,
      options,
    );
    layer.on("load", loaded).addTo(map.setView([50, 10], 4));
  },
  maplibre(client, options, loaded) {
    maplibre.setWorkerUrl("/maplibre/maplibre-gl-worker.mjs");
    const map = new maplibre.Map({
      container: "map",
      center: [10, 50],
      zoom: 3,
      attributionControl: false,
      style: {
        version: 8,
        sources: { wms: mapLibreSource(maplibre, client, options).source },
        layers: [{ id: "wms", type: "raster", source: "wms", paint: { "raster-fade-duration": 0 } }],
      },
    });
    map.once("idle", loaded);
  },
};

Object.assign(window, {
  /** Resolves when the map is drawn, or with the message of the first tile that fails. */
  show: (library: string, url: string, options: AdapterOptions) =>
    new Promise<string | undefined>((resolve) => {
      const onError = (error: Error) => resolve(error.message);
      libraries[library]!(createWmsClient(url), { ...options, onError }, () => resolve(undefined));
    }),
});
