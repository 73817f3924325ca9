import { type Layer, scaleDenominator } from "@ediza/wms";
import { ArrowDown, ArrowUp, Eye, EyeOff, Scan, X } from "lucide-preact";
import { showBox } from "../map/camera.js";
import { restingResolution } from "../map/map.js";
import type { Overlay } from "../storage/formats.js";
import { IconButton, Problem, Select } from "../ui/parts.js";
import { DimensionControl } from "./dimension-control.js";
import { shownValue } from "./dimensions.js";
import { Legend } from "./legend.js";
import { hostOf, overlayStates, retryOverlay } from "./overlay-layers.js";
import { changeOverlay, moveOverlay, overlays, removeOverlay } from "./overlays.js";

function ScaleHint({ layer }: { layer: Layer }) {
  const pixel = restingResolution.value;
  const scale = scaleDenominator({ crs: "EPSG:3857", bbox: [0, 0, pixel, pixel], width: 1, height: 1 });
  if (scale >= (layer.maxScaleDenominator ?? Infinity)) return <p class="hint">Zoom in to see this layer.</p>;
  if (scale < (layer.minScaleDenominator ?? 0)) return <p class="hint">Zoom out to see this layer.</p>;
  return null;
}

function LayerChoices({ overlay, layer }: { overlay: Overlay; layer: Layer }) {
  const { id, style, dimensions } = overlay;
  return (
    <>
      {layer.styles.length > 1 && (
        <Select
          label="Style"
          value={style}
          options={[
            [undefined, "Server's default"],
            ...layer.styles.map(({ name, title }) => [name, title] as const),
          ]}
          onChange={(chosen) => changeOverlay(id, { style: chosen })}
        />
      )}
      {layer.dimensions.map((dimension) => (
        <DimensionControl
          key={dimension.name}
          dimension={dimension}
          value={shownValue(dimension, dimensions) ?? ""}
          onChange={(value) =>
            changeOverlay(id, { dimensions: { ...dimensions, [dimension.name.toLowerCase()]: value } })
          }
        />
      ))}
      {Object.keys(dimensions).length > 0 && (
        <button type="button" class="link" onClick={() => changeOverlay(id, { dimensions: {} })}>
          Back to the server's defaults
        </button>
      )}
      <ScaleHint layer={layer} />
      <Legend overlay={overlay} />
    </>
  );
}

export function OverlayCard({ overlay }: { overlay: Overlay }) {
  const { id, title, url, opacity, visible } = overlay;
  const { capabilities, layer, problem } = overlayStates.value[id] ?? {};
  const list = overlays.value;
  const percent = Math.round(opacity * 100);
  const box = layer?.wgs84Bbox;
  return (
    <li class="card" aria-label={title}>
      <header>
        <div class="row-text">
          <strong>{title}</strong>
          <span class="hint">{capabilities?.service.title || hostOf(url)}</span>
        </div>
        {box && <IconButton icon={Scan} label="Zoom to layer" onClick={() => showBox(box)} />}
        <IconButton
          icon={visible ? Eye : EyeOff}
          label={visible ? "Hide layer" : "Show layer"}
          onClick={() => changeOverlay(id, { visible: !visible })}
        />
        <IconButton icon={X} label="Remove layer" onClick={() => removeOverlay(id)} />
      </header>
      {visible && problem && (
        <Problem text={problem}>
          <button type="button" class="link" onClick={() => retryOverlay(overlay)}>
            Try again
          </button>
        </Problem>
      )}
      {visible && !capabilities && !problem && <p class="hint">Asking the server…</p>}
      {visible && (
        <div class="opacity">
          <span aria-hidden>Opacity</span>
          <input
            type="range"
            aria-label="Opacity"
            min={0}
            max={100}
            step={5}
            value={percent}
            onInput={(event) => changeOverlay(id, { opacity: event.currentTarget.valueAsNumber / 100 })}
          />
          <span aria-hidden>{percent}%</span>
          {list.length > 1 && (
            <>
              <IconButton
                icon={ArrowUp}
                label="Raise layer"
                aria-disabled={list[0] === overlay}
                onClick={() => moveOverlay(id, -1)}
              />
              <IconButton
                icon={ArrowDown}
                label="Lower layer"
                aria-disabled={list.at(-1) === overlay}
                onClick={() => moveOverlay(id, 1)}
              />
            </>
          )}
        </div>
      )}
      {visible && layer && <LayerChoices overlay={overlay} layer={layer} />}
    </li>
  );
}
