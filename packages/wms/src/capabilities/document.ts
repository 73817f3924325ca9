import { createXmlParser, type XmlAttributes, type XmlElement } from "@ediza/xml";
import { WmsError } from "../error.js";
import { DEFAULT_MAX_DEPTH, type ReadOptions, translateErrors } from "../reply/read-xml.js";
import { type DeclaredLayer, readProperty, startLayer } from "./declared-layer.js";

interface OpenElement extends XmlElement {
  children: XmlElement[];
  text: string;
  layer: DeclaredLayer | undefined;
  /** Elements in memory when this one opened. */
  heldBefore: number;
}

/** V8 decodes UTF-8 fast only up to the first non-ASCII byte, so small pieces are several times quicker. */
const CHUNK_BYTES = 32_768;
/** More than another reply may have, since a layer's elements are not held. */
const DEFAULT_MAX_STREAMED_ELEMENTS = 4_000_000;
// These two bound memory: a layer takes about 1 kB however little it says, and an element a quarter of that.
const MAX_LAYERS = 200_000;
const MAX_HELD_ELEMENTS = 500_000;

const overLimit = (limit: string) => new WmsError("limit-exceeded", `The document has more than ${limit}.`);

/**
 * The document without its layers, and its top-level layers. A layer's elements are read as they close and then
 * dropped: keeping the whole tree alive costs more in garbage collection than parsing does.
 */
export function readDocument(
  source: string | Uint8Array,
  { contentType, limits }: ReadOptions,
): { root: XmlElement; declared: DeclaredLayer[] } {
  const { maxDepth = DEFAULT_MAX_DEPTH, maxElements = DEFAULT_MAX_STREAMED_ELEMENTS } = limits ?? {};
  const declared: DeclaredLayer[] = [];
  const ancestors: OpenElement[] = [];
  const noChildren: XmlElement[] = [];
  let current: OpenElement = {
    name: "",
    attributes: {},
    children: noChildren,
    text: "",
    layer: undefined,
    heldBefore: 0,
  };
  let [count, held, layerCount] = [0, 0, 0];

  function countElements(added: number): void {
    count += added;
    if (count > maxElements) throw overLimit(`${maxElements} elements (limits.maxElements)`);
  }

  /** Codes that share one element count as if each had its own. */
  function addProperty(layer: DeclaredLayer, element: XmlElement): void {
    const expected = layer.crs.length + 1;
    readProperty(layer, element);
    if (layer.crs.length > expected) countElements(layer.crs.length - expected);
  }

  /** A `Layer` anywhere else belongs to a vendor's extension. */
  function addLayer(attributes: XmlAttributes): DeclaredLayer | undefined {
    const inCapability = ancestors.length === 2 && current.name.toLowerCase() === "capability";
    if (!current.layer && !inCapability) return undefined;
    if (++layerCount > MAX_LAYERS) throw overLimit(`${MAX_LAYERS} layers`);
    const layer = startLayer(attributes);
    (current.layer?.children ?? declared).push(layer);
    return layer;
  }

  const parser = createXmlParser(
    {
      open(name, attributes) {
        countElements(1);
        const layer = name.length === 5 && name.toLowerCase() === "layer" ? addLayer(attributes) : undefined;
        ancestors.push(current);
        current = { name, attributes, children: noChildren, text: "", layer, heldBefore: held };
      },
      text(text) {
        if (!current.layer && current.children === noChildren) current.text += text;
      },
      close() {
        const element = current;
        current = ancestors.pop()!;
        if (element.layer) return;
        element.text = element.text.trim();
        held = current.layer ? element.heldBefore : held + 1;
        if (held > MAX_HELD_ELEMENTS) throw overLimit(`${MAX_HELD_ELEMENTS} elements that describe no layer`);
        if (current.layer) addProperty(current.layer, element);
        else if (current.children === noChildren) current.children = [element];
        else current.children.push(element);
      },
    },
    { contentType, limits: { maxBytes: Infinity, maxDepth } },
  );
  translateErrors("invalid-capabilities", () => {
    if (typeof source === "string") parser.write(source);
    else
      for (let at = 0; at < source.length; at += CHUNK_BYTES)
        parser.write(source.subarray(at, at + CHUNK_BYTES));
    parser.end();
  });
  return { root: current.children[0]!, declared };
}
