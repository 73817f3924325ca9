import type { WmsClient } from "../client/types.js";
import { type AdapterOptions, loadTile } from "./load-tile.js";

export interface OpenLayersSourceOptions {
  tileSize: number;
  interpolate: boolean;
  loader(z: number, x: number, y: number, options: { signal: AbortSignal }): Promise<ImageBitmap>;
}

/**
 * Options for OpenLayers' `ImageTile` source.
 *
 * @example
 * new TileLayer({ source: new ImageTile(openLayersSource(client, { layers: ["roads"] })) });
 */
export function openLayersSource(client: WmsClient, options: AdapterOptions): OpenLayersSourceOptions {
  return {
    tileSize: options.tileSize ?? 256,
    interpolate: options.interpolation !== "nearest",
    loader: async (z, x, y, { signal }) =>
      createImageBitmap(await loadTile(client, { z, x, y }, options, signal)),
  };
}
