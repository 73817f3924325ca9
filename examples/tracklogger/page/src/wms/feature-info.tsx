import type { Position } from "@ediza/location";
import type { ClientRequest, Feature, FeatureInfo, FeatureInfoRequest, Layer } from "@ediza/wms";
import { toCoordinate, view } from "../map/map.js";
import type { Overlay } from "../storage/formats.js";
import { Problem, Section } from "../ui/parts.js";
import { useTask } from "../ui/use-task.js";
import { clientFor } from "./clients.js";
import { textOfHtml } from "./html-text.js";
import { overlayStates, requestOptions } from "./overlay-layers.js";
import { overlays } from "./overlays.js";

/** Pixels on each side of the spot, at the map's scale, so that the server finds what it drew there. */
const REACH = 50;
const MAX_FEATURES = 10;
const MAX_TEXT = 5000;

async function ask(
  overlay: Overlay,
  layer: Layer,
  position: Position,
  signal: AbortSignal,
): Promise<FeatureInfo> {
  const [x = 0, y = 0] = toCoordinate(position);
  const half = (REACH + 0.5) * view.getResolution()!;
  const size = 2 * REACH + 1;
  const request: ClientRequest<FeatureInfoRequest> = {
    ...requestOptions(overlay, layer),
    crs: "EPSG:3857",
    bbox: [x - half, y - half, x + half, y + half],
    width: size,
    height: size,
    pixel: [REACH, REACH],
    featureCount: MAX_FEATURES,
  };
  return clientFor(overlay.url).getFeatureInfo(request, { signal });
}

function Properties({ feature }: { feature: Feature }) {
  return (
    <dl class="properties">
      {Object.entries(feature.properties).map(([name, value]) => (
        <div key={name}>
          <dt>{name}</dt>
          <dd>
            {(typeof value === "string" ? value : value === null ? "–" : JSON.stringify(value)).slice(
              0,
              MAX_TEXT,
            )}
          </dd>
        </div>
      ))}
    </dl>
  );
}

function Answer({ info: { features, format, text } }: { info: FeatureInfo }) {
  const words = format === "html" ? textOfHtml(text) : format === "unknown" ? text.trim() : "";
  if (words) return <p class="server-text">{words.slice(0, MAX_TEXT)}</p>;
  if (!features.length) return <p class="hint">Nothing here.</p>;
  return (
    <>
      {features.slice(0, MAX_FEATURES).map((feature, index) => (
        <Properties key={index} feature={feature} />
      ))}
    </>
  );
}

function LayerInfo({ overlay, layer, position }: { overlay: Overlay; layer: Layer; position: Position }) {
  const { result, error } = useTask((signal) => ask(overlay, layer, position, signal), [position]);
  return (
    <Section title={overlay.title}>
      {error ? (
        <Problem text={error} />
      ) : result ? (
        <Answer info={result} />
      ) : (
        <p class="hint">Asking the server…</p>
      )}
    </Section>
  );
}

/** A group may leave `queryable` to its members. */
const isQueryable = (layer: Pick<Layer, "queryable" | "children">): boolean =>
  layer.queryable || layer.children.some(isQueryable);

/** What each visible WMS layer has at a position. */
export function FeatureInfos({ position }: { position: Position }) {
  return (
    <>
      {overlays.value.map((overlay) => {
        const layer = overlayStates.value[overlay.id]?.layer;
        if (!overlay.visible || !layer || !isQueryable(layer)) return null;
        return <LayerInfo key={overlay.id} overlay={overlay} layer={layer} position={position} />;
      })}
    </>
  );
}
