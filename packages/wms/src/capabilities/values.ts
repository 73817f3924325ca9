import { childText, findAttribute, findChild, findChildren, type XmlElement } from "@ediza/xml";
import type { Box } from "../types.js";
import { withoutUndefined } from "../without-undefined.js";
import type { Link } from "./model.js";

export function toNumber(text: string | undefined): number | undefined {
  if (!text?.trim()) return undefined;
  // A server running in a continental locale writes a decimal comma.
  const value = Number(text.replace(",", "."));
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
  return elements.map(({ text }) => text).filter(Boolean);
}

export function readKeywords(parent: XmlElement | undefined): string[] {
  return texts(findChildren(findChild(parent, "KeywordList"), "Keyword"));
}

export function readUrl(parent: XmlElement | undefined): string | undefined {
  const resource = findChild(parent, "OnlineResource");
  return findAttribute(resource, "href")?.trim() || resource?.text || undefined;
}

export function readLinks(parent: XmlElement, name: string): Link[] {
  const links: Link[] = [];
  for (const element of findChildren(parent, name)) {
    const url = readUrl(element);
    if (!url) continue;
    const size = (attribute: string) => toPositive(findAttribute(element, attribute));
    links.push(
      withoutUndefined({
        url,
        format: childText(element, "Format"),
        width: size("width"),
        height: size("height"),
      }),
    );
  }
  return links;
}
