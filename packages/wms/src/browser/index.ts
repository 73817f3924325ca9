export { decodeImage } from "./decode-image.js";
export { type LeafletGridLayer, leafletLayer } from "./leaflet.js";
export type { AdapterOptions } from "./load-tile.js";
export { type MapLibreProtocols, type MapLibreSource, mapLibreSource } from "./maplibre.js";
export { type OpenLayersSourceOptions, openLayersSource } from "./openlayers.js";
