import type { XmlAttributes } from "./handler.js";
import type { XmlElement } from "./tree.js";

const sameName = (a: string, b: string) =>
  a === b || (a.length === b.length && a.toLowerCase() === b.toLowerCase());

/** The first child called `name`, in any letter case. */
export function findChild(parent: XmlElement | undefined, name: string): XmlElement | undefined {
  return parent?.children.find((child) => sameName(child.name, name));
}

/** Every child called `name`, in any letter case. */
export function findChildren(parent: XmlElement | undefined, name: string): XmlElement[] {
  return parent?.children.filter((child) => sameName(child.name, name)) ?? [];
}

/** The text of the first child called `name`; undefined when that child is missing or empty. */
export function childText(parent: XmlElement | undefined, name: string): string | undefined {
  return findChild(parent, name)?.text || undefined;
}

/** The attribute called `name`, with any namespace prefix and in any letter case: `"href"` finds `xlink:href`. */
export function findAttribute(
  element: { readonly attributes: XmlAttributes } | undefined,
  name: string,
): string | undefined {
  if (!element) return undefined;
  const { attributes } = element;
  if (name in attributes) return attributes[name];
  for (const key in attributes) {
    if (!key.startsWith("xmlns:") && sameName(key.slice(key.indexOf(":") + 1), name)) return attributes[key];
  }
  return undefined;
}
