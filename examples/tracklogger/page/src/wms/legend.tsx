import { WmsError } from "@ediza/wms";
import type { Overlay } from "../storage/formats.js";
import { useTask } from "../ui/use-task.js";
import { clientFor } from "./clients.js";

/** As a data: URL. A blob: URL has the page's origin, which an SVG opened in a tab of its own could script. */
async function loadLegend({ url, layer, style }: Overlay, signal: AbortSignal): Promise<string | undefined> {
  try {
    const { bytes, contentType } = await clientFor(url).getLegend({ layer, style }, { signal });
    const reader = new FileReader();
    reader.readAsDataURL(new Blob([bytes], { type: contentType }));
    await new Promise((resolve) => reader.addEventListener("loadend", resolve));
    return String(reader.result);
  } catch (error) {
    if (error instanceof WmsError && error.code === "unsupported-operation") return undefined;
    throw error;
  }
}

export function Legend({ overlay }: { overlay: Overlay }) {
  const { result, error } = useTask((signal) => loadLegend(overlay, signal), [overlay.id, overlay.style]);
  if (error) return <p class="hint">No legend: {error}</p>;
  if (!result) return null;
  return (
    <div class="legend">
      <img src={result} alt={`Legend of ${overlay.title}`} />
    </div>
  );
}
