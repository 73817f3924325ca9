import { findLayer } from "@ediza/wms";
import { signal } from "@preact/signals";
import { useState } from "preact/hooks";
import { goBack } from "../ui/navigation.js";
import { Problem, ScreenHeader } from "../ui/parts.js";
import { count } from "../ui/units.js";
import { useTask } from "../ui/use-task.js";
import { clientFor } from "./clients.js";
import { LayerTree } from "./layer-tree.js";
import { addOverlay, overlays } from "./overlays.js";
import { readPastedAddress } from "./pasted-address.js";

/** Outlasts the screen, so that a second layer of the same server needs no second paste. */
const typed = signal("");

async function connect(pasted: string, signal: AbortSignal) {
  const { url, layers } = readPastedAddress(pasted);
  const capabilities = await clientFor(url).getCapabilities({ signal, refresh: true });
  for (const name of layers) {
    const layer = findLayer(capabilities, name);
    if (layer) addOverlay({ url, layer: layer.name, title: layer.title });
  }
  typed.value = url;
  return { url, capabilities };
}

function Server({ pasted }: { pasted: string }) {
  const { result, error } = useTask((signal) => connect(pasted, signal), []);
  if (error) return <Problem text={error} />;
  if (!result) return <p class="hint">Asking the server for its layers…</p>;
  const { service, layers, version } = result.capabilities;
  const terms = [service.accessConstraints, service.fees].filter(
    (text) => text && !/^(?:none|no)\b/i.test(text),
  );
  return (
    <>
      <div>
        <h3 class="title">{service.title}</h3>
        <p class="hint">
          WMS {version} · {count(layers.length, "layer")}
        </p>
        {terms.length > 0 && <p class="hint clamped">Terms: {terms.join(" ")}</p>}
      </div>
      <LayerTree url={result.url} capabilities={result.capabilities} />
      <button type="button" class="button primary pinned" onClick={goBack}>
        Done
      </button>
    </>
  );
}

export function ServerScreen() {
  const [asked, setAsked] = useState({ pasted: "", attempt: 0 });
  return (
    <div class="stack">
      <ScreenHeader title="Add WMS layers" />
      <form
        class="inline-form"
        onSubmit={(event) => {
          event.preventDefault();
          setAsked({ pasted: typed.value, attempt: asked.attempt + 1 });
        }}
      >
        <label class="field">
          Server address
          <input
            inputMode="url"
            autocapitalize="none"
            spellcheck={false}
            required
            list="known-servers"
            placeholder="https://example.org/wms"
            value={typed.value}
            onInput={(event) => {
              typed.value = event.currentTarget.value;
            }}
          />
        </label>
        <button type="submit" class="button primary">
          Connect
        </button>
        <datalist id="known-servers">
          {[...new Set(overlays.value.map(({ url }) => url))].map((url) => (
            <option key={url} value={url} />
          ))}
        </datalist>
      </form>
      {asked.attempt ? (
        <Server key={asked.attempt} pasted={asked.pasted} />
      ) : (
        <p class="hint">Paste any address of a WMS server: its base, its capabilities or one of its maps.</p>
      )}
    </div>
  );
}
