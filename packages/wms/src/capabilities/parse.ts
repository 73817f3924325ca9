import { childText, findAttribute, findChild, findChildren, type XmlElement } from "@ediza/xml";
import { WmsError } from "../error.js";
import { throwIfException } from "../reply/exceptions.js";
import { excerpt, isHtml, type ReadOptions, type ReplyInput, readText, readXml } from "../reply/read-xml.js";
import { withoutUndefined } from "../without-undefined.js";
import { readLayers } from "./layers.js";
import type { Capabilities, Operation, Service } from "./model.js";
import { readKeywords, readUrl, texts, toPositive } from "./values.js";

function invalid(message: string): never {
  throw new WmsError("invalid-capabilities", message);
}

function readService(service: XmlElement | undefined): Service {
  const contact = findChild(service, "ContactInformation");
  return withoutUndefined({
    title: childText(service, "Title") ?? "",
    abstract: childText(service, "Abstract"),
    keywords: readKeywords(service),
    url: readUrl(service),
    organization: childText(findChild(contact, "ContactPersonPrimary"), "ContactOrganization"),
    email: childText(contact, "ContactElectronicMailAddress"),
    fees: childText(service, "Fees"),
    accessConstraints: childText(service, "AccessConstraints"),
  });
}

function readOperation(capability: XmlElement, name: string): Operation | undefined {
  const operation = findChild(findChild(capability, "Request"), name);
  if (!operation) return undefined;
  const urls = findChildren(operation, "DCPType").map((type) =>
    readUrl(findChild(findChild(type, "HTTP"), "Get")),
  );
  return withoutUndefined({ url: urls.find(Boolean), formats: texts(findChildren(operation, "Format")) });
}

function readRoot(input: ReplyInput, options: ReadOptions): XmlElement {
  const text = readText(input, options, "invalid-capabilities");
  throwIfException(text, options);
  if (isHtml(text)) invalid(`This is a web page, not WMS capabilities. It says: ${excerpt(text)}`);
  const root = readXml(text, options, "invalid-capabilities");
  if (/^(?:WMS|WMT_MS)_Capabilities$/i.test(root.name)) return root;
  const other = /opengis\.net\/(wmts|wfs|wcs)\b/.exec(Object.values(root.attributes).join(" "))?.[1];
  return invalid(
    other
      ? `These are the capabilities of a ${other.toUpperCase()}, not of a WMS. Look for the provider's WMS address.`
      : `The root element is <${root.name}>, but WMS capabilities start with <WMS_Capabilities> or <WMT_MS_Capabilities>.`,
  );
}

/**
 * Reads a GetCapabilities reply. Pass the bytes: `Response.text()` assumes UTF-8, which many servers do not use.
 *
 * @example
 * const { layers } = parseCapabilities(await response.arrayBuffer());
 */
export function parseCapabilities(input: ReplyInput, options: ReadOptions = {}): Capabilities {
  const root = readRoot(input, options);
  const version = findAttribute(root, "version")?.trim() || (/^WMS/i.test(root.name) ? "1.3.0" : "1.1.1");
  const service = findChild(root, "Service");
  const capability =
    findChild(root, "Capability") ?? invalid("The capabilities have no <Capability> element.");
  const limit = (name: string) => Math.floor(toPositive(childText(service, name)) ?? 0) || undefined;
  return withoutUndefined({
    version,
    updateSequence: findAttribute(root, "updateSequence"),
    service: readService(service),
    limits: withoutUndefined({
      maxWidth: limit("MaxWidth"),
      maxHeight: limit("MaxHeight"),
      maxLayers: limit("LayerLimit"),
    }),
    operations: withoutUndefined({
      getCapabilities: readOperation(capability, "GetCapabilities"),
      getMap: readOperation(capability, "GetMap"),
      getFeatureInfo: readOperation(capability, "GetFeatureInfo"),
      getLegendGraphic: readOperation(capability, "GetLegendGraphic"),
    }),
    ...readLayers(capability, Number.parseFloat(version) < 1.3 ? "1.1.1" : "1.3.0"),
  });
}
