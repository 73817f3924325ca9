import { childText, findAttribute, findChild, findChildren, type XmlElement } from "@ediza/xml";
import type { Box } from "../types.js";
import type { Link } from "./model.js";

export function toNumber(text: string | undefined): number | undefined {
  if (!text) return undefined;
  // A server running in a continental locale writes a decimal comma.
  const value = Number(text) || (text.trim() ? Number(text.replace(",", ".")) : Number.NaN);
  return Number.isFinite(value) ? value : undefined;
}

/** Sizes and limits, where 0 stands for none. */
export function toPositive(text: string | undefined): number | undefined {
  const value = toNumber(text);
  return value !== undefined && value > 0 ? value : undefined;
}

export function toBoolean(text: string | undefined): boolean | undefined {
  const word = text?.trim().toLowerCase();
  return word ? word === "1" || word === "true" : undefined;
}

export function toBox(edges: (string | undefined)[]): Box | undefined {
  const numbers = edges.map(toNumber);
  return numbers.includes(undefined) ? undefined : (numbers as unknown as Box);
}

export function texts(elements: readonly XmlElement[]): string[] {
  const all = elements.map(({ text }) => text);
  return all.includes("") ? all.filter(Boolean) : all;
}

export function readKeywords(list: XmlElement | undefined): string[] {
  return texts(findChildren(list, "Keyword"));
}

export function readUrl(parent: XmlElement | undefined): string | undefined {
  const resource = findChild(parent, "OnlineResource");
  return (
    (resource?.attributes["xlink:href"] ?? findAttribute(resource, "href"))?.trim() ||
    resource?.text ||
    undefined
  );
}

export function readLink(element: XmlElement | undefined): Link | undefined {
  const url = readUrl(element);
  if (!url) return undefined;
  const link: Link = { url };
  const format = childText(element, "Format");
  if (format) link.format = format;
  for (const side of ["width", "height"] as const) {
    const pixels = toPositive(findAttribute(element, side));
    if (pixels) link[side] = pixels;
  }
  return link;
}
