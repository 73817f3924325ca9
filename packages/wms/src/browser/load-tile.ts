import type { ClientRequest, RenderOptions, WmsClient } from "../client/types.js";
import type { MapOptions } from "../request/types.js";
import type { Tile, TileOptions } from "../view/tiles.js";
import { decodeImage } from "./decode-image.js";

export interface AdapterOptions
  extends ClientRequest<MapOptions>,
    Omit<TileOptions, "crs">,
    Pick<RenderOptions, "interpolation" | "decodeImage"> {
  /** Called for each tile that fails, usually with a `WmsError`; not for one that the map gave up on. */
  onError?(error: Error, tile: Tile): void;
}

/** A Web Mercator tile. Unlike a plain request, it is transparent unless the options say otherwise. */
export async function loadTile(
  client: WmsClient,
  tile: Tile,
  options: AdapterOptions,
  signal: AbortSignal,
): Promise<ImageData> {
  try {
    const { data, width, height } = await client.getTile(
      tile,
      { ...options, crs: "EPSG:3857", transparent: options.transparent ?? true },
      { signal, interpolation: options.interpolation, decodeImage: options.decodeImage ?? decodeImage },
    );
    return new ImageData(data, width, height);
  } catch (error) {
    if (!signal.aborted) options.onError?.(error as Error, tile);
    throw error;
  }
}
