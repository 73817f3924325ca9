import { findAttribute, findChildren, type XmlElement } from "@ediza/xml";
import { withoutUndefined } from "../without-undefined.js";
import type { Dimension } from "./model.js";
import { toBoolean } from "./values.js";

function readDimension(element: XmlElement, declared: Dimension | undefined): Dimension {
  const attribute = (name: string) => findAttribute(element, name)?.trim() || undefined;
  return withoutUndefined({
    name: attribute("name") ?? "",
    extent: element.text,
    units: attribute("units") ?? declared?.units,
    unitSymbol: attribute("unitSymbol") ?? declared?.unitSymbol,
    default: attribute("default"),
    multipleValues: toBoolean(attribute("multipleValues")),
    nearestValue: toBoolean(attribute("nearestValue")),
    current: toBoolean(attribute("current")),
  });
}

/** A layer's own dimensions. In 1.1.1 `Dimension` and `Extent` are halves that are inherited separately. */
export function readDimensions(layer: XmlElement, inherited: Dimension[]): Dimension[] {
  const elements = [...findChildren(layer, "Dimension"), ...findChildren(layer, "Extent")];
  if (!elements.length) return [];
  const ancestors = new Map(inherited.map((dimension) => [dimension.name.toLowerCase(), dimension]));
  const own = new Map<string, Dimension>();
  for (const element of elements) {
    const key = findAttribute(element, "name")?.trim().toLowerCase();
    if (!key) continue;
    const earlier = own.get(key) ?? ancestors.get(key);
    const dimension = readDimension(element, earlier);
    own.set(
      key,
      dimension.extent || !earlier ? dimension : { ...earlier, ...dimension, extent: earlier.extent },
    );
  }
  return [...own.values()];
}
