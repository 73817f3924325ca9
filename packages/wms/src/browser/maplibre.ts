import type { WmsClient } from "../client/types.js";
import { type AdapterOptions, loadTile } from "./load-tile.js";

export interface MapLibreProtocols {
  addProtocol(
    name: string,
    load: (request: { url: string }, controller: AbortController) => Promise<{ data: ImageBitmap }>,
  ): void;
  removeProtocol(name: string): void;
}

export interface MapLibreSource {
  /** For `map.addSource`. */
  source: { type: "raster"; tiles: string[]; tileSize: number };
  /** Unregisters the source's protocol. Call it after `map.removeSource`. */
  close(): void;
}

/**
 * A MapLibre raster source, served through a protocol of its own.
 *
 * @example
 * map.addSource("roads", mapLibreSource(maplibregl, client, { layers: ["roads"] }).source);
 */
export function mapLibreSource(
  maplibre: MapLibreProtocols,
  client: WmsClient,
  options: AdapterOptions,
): MapLibreSource {
  // Random, since a counter would collide between two copies of this package in one page.
  const protocol = `wms-${Math.random().toString(36).slice(2)}`;
  maplibre.addProtocol(protocol, async ({ url }, { signal }) => {
    const [z = 0, x = 0, y = 0] = url.split("/").slice(-3).map(Number);
    return { data: await createImageBitmap(await loadTile(client, { z, x, y }, options, signal)) };
  });
  return {
    source: { type: "raster", tiles: [`${protocol}://tile/{z}/{x}/{y}`], tileSize: options.tileSize ?? 256 },
    close: () => maplibre.removeProtocol(protocol),
  };
}
