import type { WmsClient } from "../client/types.js";
import type { Tile } from "../view/tiles.js";
import { type AdapterOptions, loadTile } from "./load-tile.js";

export interface LeafletGridLayer {
  on(type: "tileunload", listener: (event: { tile: HTMLElement }) => void): unknown;
  getTileSize(): { x: number };
}

/**
 * Makes a new Leaflet `GridLayer` draw the WMS, and returns it. The layer's own `tileSize` applies.
 *
 * @example
 * leafletLayer(L.gridLayer({ opacity: 0.8 }), client, { layers: ["roads"] }).addTo(map);
 */
export function leafletLayer<Layer extends LeafletGridLayer>(
  layer: Layer,
  client: WmsClient,
  options: Omit<AdapterOptions, "tileSize">,
): Layer {
  const loading = new WeakMap<HTMLElement, AbortController>();
  layer.on("tileunload", ({ tile }) => loading.get(tile)?.abort());
  return Object.assign(layer, {
    createTile({ z, x, y }: Tile, done: (error: unknown, tile: HTMLElement) => void) {
      const canvas = document.createElement("canvas");
      const controller = new AbortController();
      loading.set(canvas, controller);
      // Leaflet's world is 256 pixels wide at zoom 0 whatever the tile size, so larger tiles lag in zoom.
      const tileSize = layer.getTileSize().x;
      const tile = { z: z - Math.log2(tileSize / 256), x, y };
      loadTile(client, tile, { ...options, tileSize }, controller.signal).then(
        (pixels) => {
          Object.assign(canvas, { width: pixels.width, height: pixels.height });
          canvas.getContext("2d")!.putImageData(pixels, 0, 0);
          done(undefined, canvas);
        },
        (error) => controller.signal.aborted || done(error, canvas),
      );
      return canvas;
    },
  });
}
