import { childText, findAttribute, findChild, findChildren, type XmlElement } from "@ediza/xml";
import { WmsError } from "../error.js";
import { isExceptionReport, throwIfException } from "../reply/exceptions.js";
import {
  checkInput,
  excerpt,
  isHtml,
  type ReadOptions,
  type ReplyInput,
  readText,
} from "../reply/read-xml.js";
import { withoutUndefined } from "../without-undefined.js";
import { readDocument } from "./document.js";
import { resolveLayers } from "./inherit.js";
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
    keywords: readKeywords(findChild(service, "KeywordList")),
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

/** Tells an error in place of the document from its opening, so that a large one is not decoded twice. */
function checkOpening(source: string | Uint8Array, options: ReadOptions): void {
  const opening = readText(source.slice(0, 16_384), options, "invalid-capabilities");
  if (isExceptionReport(opening))
    throwIfException(readText(source, options, "invalid-capabilities"), options);
  if (isHtml(opening)) invalid(`This is a web page, not WMS capabilities. It says: ${excerpt(opening)}`);
}

function checkRoot(root: XmlElement): void {
  if (/^(?:WMS|WMT_MS)_Capabilities$/i.test(root.name)) return;
  const other = /opengis\.net\/(wmts|wfs|wcs)\b/.exec(Object.values(root.attributes).join(" "))?.[1];
  invalid(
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
  const source = checkInput(input, options);
  checkOpening(source, options);
  const { root, declared } = readDocument(source, options);
  checkRoot(root);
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
    ...resolveLayers(declared, Number.parseFloat(version) < 1.3 ? "1.1.1" : "1.3.0"),
  });
}
