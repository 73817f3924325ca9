import type { Box } from "@ediza/wms";
import { buffer, containsExtent, type Extent, getHeight, getWidth } from "ol/extent.js";
import { onConnect } from "../service/connection.js";
import { createRefresher } from "../service/refresher.js";
import { map, toBox, view } from "./map.js";

/** Loaded beyond each edge, as a share of the view, so that a small pan or a walk needs no request. */
const MARGIN = 0.25;
const MAX_WIDTH = 16_384;

interface ViewLoader {
  /** Loads again although the view has not moved. */
  refresh(): void;
}

/** Calls `load` whenever the map has left what was loaded, or changed its scale. `width` is in pixels. */
export function createViewLoader(load: (box: Box, width: number) => Promise<void>): ViewLoader {
  let loaded: { extent: Extent; resolution: number } | undefined;
  const run = createRefresher(async () => {
    const [shown, resolution] = [view.calculateExtent(), view.getResolution()!];
    const extent = buffer(shown, MARGIN * Math.min(getWidth(shown), getHeight(shown)));
    loaded = { extent, resolution };
    try {
      await load(toBox(extent), Math.min(MAX_WIDTH, Math.ceil(getWidth(extent) / resolution)));
    } catch (error) {
      loaded = undefined;
      throw error;
    }
  });
  map.on("moveend", () => {
    const covered = loaded && containsExtent(loaded.extent, view.calculateExtent());
    if (!covered || loaded?.resolution !== view.getResolution()) run();
  });
  onConnect(async () => run());
  return { refresh: run };
}
