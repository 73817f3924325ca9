import { type Capabilities, findLayer, type Layer } from "@ediza/wms";
import { openLayersSource } from "@ediza/wms/browser";
import { computed, signal } from "@preact/signals";
import TileLayer from "ol/layer/Tile.js";
import ImageTile from "ol/source/ImageTile.js";
import { map } from "../map/map.js";
import type { Credit } from "../map/map-area.js";
import { Z_INDEX } from "../map/palette.js";
import type { Overlay } from "../storage/formats.js";
import { narrow } from "../ui/display.js";
import { openTab, screen, sheetOpen, tab } from "../ui/navigation.js";
import { dismiss, messageOf, type Notice, notify } from "../ui/notices.js";
import { clientFor } from "./clients.js";
import { dimensionOptions } from "./dimensions.js";
import { NIGHT_LIGHTS, overlays } from "./overlays.js";

/** What the server has said about an overlay so far. */
interface OverlayState {
  capabilities?: Capabilities;
  /** Absent if the server does not list it. */
  layer?: Layer;
  problem?: string;
}

export const overlayStates = signal<Record<string, OverlayState>>({});

export const overlayCredits = computed<Credit[]>(() =>
  overlays.value
    .filter(({ visible }) => visible)
    .map(({ id, url }) => {
      if (url === NIGHT_LIGHTS.url)
        return { text: NIGHT_LIGHTS.credit, url: "https://earthdata.nasa.gov/gibs" };
      const { capabilities, layer } = overlayStates.value[id] ?? {};
      const { organization, title } = capabilities?.service ?? {};
      const text = layer?.attribution?.title || organization || title || hostOf(url);
      return { text: text.slice(0, 160), url: layer?.attribution?.url };
    }),
);

export function hostOf(url: string): string {
  return URL.canParse(url) ? new URL(url).host : url;
}

/** The options that every request for an overlay has, whether for pixels or for feature info. */
export function requestOptions({ layer: name, style, dimensions }: Overlay, layer: Layer | undefined) {
  return { layers: [name], styles: [style ?? ""], ...dimensionOptions(layer, dimensions) };
}

interface Drawn {
  tiles: TileLayer<ImageTile>;
  /** What the source was made for. It changes when the pixels must be fetched again. */
  request?: string;
  /** About its failure. It goes when the layer does, or is tried again. */
  notice?: Notice;
}

const drawn = new Map<string, Drawn>();

function setState(id: string, changes: OverlayState) {
  overlayStates.value = { ...overlayStates.peek(), [id]: { ...overlayStates.peek()[id], ...changes } };
}

function report({ id, title }: Overlay, entry: Drawn, error: unknown) {
  if (overlayStates.peek()[id]?.problem) return;
  const problem = messageOf(error);
  setState(id, { problem });
  const cardIsShown = tab.peek() === "layers" && !screen.peek() && (sheetOpen.peek() || !narrow.peek());
  if (cardIsShown) return;
  const actions = [{ label: "Show layers", run: () => openTab("layers") }];
  entry.notice = { kind: "problem", text: `${title} cannot be drawn.`, details: [problem], actions };
  notify(entry.notice);
}

async function load(overlay: Overlay, entry: Drawn, refresh = false) {
  const { id, url, layer: name, style, dimensions } = overlay;
  const request = JSON.stringify([style, dimensions]);
  if (entry.request === request) return;
  entry.request = request;
  const isCurrent = () => drawn.get(id) === entry && entry.request === request;
  const onError = (error: unknown) => isCurrent() && report(overlay, entry, error);
  setState(id, { problem: undefined });
  if (entry.notice) dismiss(entry.notice);
  try {
    const client = clientFor(url);
    const capabilities = await client.getCapabilities({ refresh });
    if (!isCurrent()) return;
    const layer = findLayer(capabilities, name);
    setState(id, { capabilities, layer });
    // Large tiles mean few requests, and the gutter keeps symbols whole at their edges.
    const options = { ...requestOptions(overlay, layer), tileSize: 512, gutter: 16, onError };
    const old = entry.tiles.getSource();
    entry.tiles.setSource(new ImageTile(openLayersSource(client, options)));
    old?.dispose();
  } catch (error) {
    onError(error);
  }
}

export function retryOverlay(overlay: Overlay): void {
  const entry = drawn.get(overlay.id);
  if (!entry) return;
  entry.request = undefined;
  void load(overlay, entry, true);
}

function draw(list: Overlay[]) {
  for (const [id, { tiles, notice }] of drawn) {
    if (list.some((overlay) => overlay.id === id)) continue;
    drawn.delete(id);
    if (notice) dismiss(notice);
    map.removeLayer(tiles);
    tiles.dispose();
  }
  for (const [index, overlay] of list.entries()) {
    let entry = drawn.get(overlay.id);
    if (!entry) {
      entry = { tiles: new TileLayer({ className: "raster overlay" }) };
      drawn.set(overlay.id, entry);
      map.addLayer(entry.tiles);
    }
    const { opacity, visible } = overlay;
    entry.tiles.setProperties({ opacity, visible, zIndex: Z_INDEX.overlays + list.length - index });
    // A hidden layer asks its server nothing.
    if (visible) void load(overlay, entry);
  }
}

export function startOverlayLayers(): void {
  overlays.subscribe(draw);
  addEventListener("online", () => {
    for (const overlay of overlays.value) {
      if (overlay.visible && overlayStates.value[overlay.id]?.problem) retryOverlay(overlay);
    }
  });
}
