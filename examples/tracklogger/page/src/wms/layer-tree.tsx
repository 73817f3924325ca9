import type { Capabilities, LayerNode } from "@ediza/wms";
import { ChevronDown, ChevronRight } from "lucide-preact";
import { useState } from "preact/hooks";
import { FilterBox, LongList, matchesFilter, SHORT_LIST } from "../ui/long-list.js";
import { IconButton } from "../ui/parts.js";
import { addOverlay, findOverlay, removeOverlay } from "./overlays.js";

function LayerChoice({ url, node: { name, title, abstract } }: { url: string; node: LayerNode }) {
  if (!name) return <span class="tree-heading">{title}</span>;
  const overlay = findOverlay({ url, layer: name });
  return (
    <label class="check" title={abstract?.slice(0, 500)}>
      <input
        type="checkbox"
        checked={overlay !== undefined}
        onChange={() => (overlay ? removeOverlay(overlay.id) : addOverlay({ url, layer: name, title }))}
      />
      {title}
    </label>
  );
}

function Branch({
  url,
  node,
  unfolded,
  small,
}: {
  url: string;
  node: LayerNode;
  unfolded: boolean;
  small: boolean;
}) {
  const [open, setOpen] = useState(unfolded);
  return (
    <li>
      <div class="tree-row">
        {node.children.length > 0 && (
          <IconButton
            icon={open ? ChevronDown : ChevronRight}
            label={`Layers of ${node.title}`}
            aria-expanded={open}
            onClick={() => setOpen(!open)}
          />
        )}
        <LayerChoice url={url} node={node} />
      </div>
      {open && node.children.length > 0 && <Branches url={url} nodes={node.children} small={small} />}
    </li>
  );
}

function Branches({ url, nodes, small }: { url: string; nodes: LayerNode[]; small: boolean }) {
  const unfolded = small || nodes.length === 1;
  return (
    <LongList
      items={nodes}
      row={(node) => <Branch url={url} node={node} unfolded={unfolded} small={small} />}
    />
  );
}

export function LayerTree({
  url,
  capabilities: { tree, layers },
}: {
  url: string;
  capabilities: Capabilities;
}) {
  const [filter, setFilter] = useState("");
  const found = filter.trim()
    ? layers
        .filter(({ title, name, keywords }) => matchesFilter([title, name, ...keywords].join(" "), filter))
        .map((layer) => ({ ...layer, children: [] }))
    : undefined;
  return (
    <>
      {layers.length > SHORT_LIST && <FilterBox label="Filter layers" onInput={setFilter} />}
      {found?.length === 0 && <p class="hint">No layer matches.</p>}
      <div class="tree">
        <Branches key={filter} url={url} nodes={found ?? tree} small={layers.length <= SHORT_LIST} />
      </div>
    </>
  );
}
