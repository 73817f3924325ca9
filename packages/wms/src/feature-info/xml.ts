import { childText, findAttribute, findChild, findChildren, type XmlElement } from "@ediza/xml";
import { withoutUndefined } from "../without-undefined.js";
import type { Feature } from "./model.js";

const GEOMETRY = /^(?:Multi|Composite)?(?:Point|LineString|Curve|Polygon|Surface|Geometry|Box|Envelope)$/;

/** A nested element becomes an object, and a repeated one an array. Geometry is left out. */
function readProperties(element: XmlElement): Record<string, unknown> {
  const values = new Map<string, unknown[]>();
  for (const child of element.children) {
    if (child.name === "boundedBy" || GEOMETRY.test(child.children[0]?.name ?? "")) continue;
    const list = values.get(child.name) ?? [];
    list.push(
      child.children.length ? readProperties(child) : child.text || (findAttribute(child, "href") ?? ""),
    );
    values.set(child.name, list);
  }
  return Object.fromEntries([...values].map(([name, list]) => [name, list.length > 1 ? list : list[0]]));
}

function readGmlFeature(element: XmlElement, layer: string | undefined): Feature {
  const id = findAttribute(element, "fid") ?? findAttribute(element, "id");
  return withoutUndefined({ layer, id, properties: readProperties(element) });
}

function readCollection(collection: XmlElement): Feature[] {
  return collection.children
    .filter(({ name }) => /^(?:featureMembers?|member)$/i.test(name))
    .flatMap(({ children }) => children)
    .flatMap((member) =>
      /FeatureCollection$/.test(member.name) ? readCollection(member) : readGmlFeature(member, member.name),
    );
}

function readMapServer(root: XmlElement): Feature[] {
  return root.children.flatMap((layer) =>
    layer.children
      .filter(({ name }) => name.endsWith("_feature"))
      .map((feature) => readGmlFeature(feature, layer.name.replace(/_layer$/, ""))),
  );
}

function readQgis(root: XmlElement): Feature[] {
  return findChildren(root, "Layer").flatMap((layer) => {
    // A raster layer holds its bands directly.
    const holders = findChild(layer, "Attribute") ? [layer] : findChildren(layer, "Feature");
    return holders.map((feature) =>
      withoutUndefined({
        layer: findAttribute(layer, "name"),
        id: findAttribute(feature, "id"),
        properties: Object.fromEntries(
          findChildren(feature, "Attribute").map(({ attributes }) => [
            attributes.name,
            attributes.value ?? "",
          ]),
        ),
      }),
    );
  });
}

function readArcGis(root: XmlElement): Feature[] {
  const flat = findChildren(root, "FIELDS").map(({ attributes }) => ({ properties: { ...attributes } }));
  const grouped = findChildren(root, "FeatureInfoCollection").flatMap((collection) =>
    findChildren(collection, "FeatureInfo").map((feature) =>
      withoutUndefined({
        layer: findAttribute(collection, "layername"),
        properties: Object.fromEntries(
          findChildren(feature, "Field").map((field) => [
            childText(field, "FieldName"),
            childText(field, "FieldValue") ?? "",
          ]),
        ),
      }),
    ),
  );
  return [...flat, ...grouped];
}

/** Version 1 has its values under the root, and version 2 under a `Feature` for each layer. */
function readNcWms(root: XmlElement): Feature[] {
  return [root, ...findChildren(root, "Feature")].flatMap((holder) =>
    findChildren(holder, "FeatureInfo").map((info) => readGmlFeature(info, childText(holder, "layer"))),
  );
}

/** The features of a known XML dialect, or `undefined` for any other. */
export function readXmlFeatures(root: XmlElement): Feature[] | undefined {
  if (root.name === "msGMLOutput") return readMapServer(root);
  if (root.name === "GetFeatureInfoResponse") return readQgis(root);
  if (root.name === "FeatureInfoResponse") return [...readArcGis(root), ...readNcWms(root)];
  return /FeatureCollection$/i.test(root.name) ? readCollection(root) : undefined;
}
