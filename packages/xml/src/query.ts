import { checkString, invalidArgument } from "./arguments.js";
import type { XmlElement } from "./tree.js";

const sameName = (a: string, b: string) =>
  a === b || (a.length === b.length && a.toLowerCase() === b.toLowerCase());

function childrenOf(parent: XmlElement | undefined, name: string): readonly XmlElement[] {
  checkString("The name", name);
  if (!parent) return [];
  if (!Array.isArray(parent.children))
    throw invalidArgument("The parent", "an element from parseXml", parent);
  return parent.children;
}

/** The first child called `name`, in any letter case. */
export function findChild(parent: XmlElement | undefined, name: string): XmlElement | undefined {
  return childrenOf(parent, name).find((child) => sameName(child.name, name));
}

/** Every child called `name`, in any letter case. */
export function findChildren(parent: XmlElement | undefined, name: string): XmlElement[] {
  return childrenOf(parent, name).filter((child) => sameName(child.name, name));
}

/** The text of the first child called `name`; undefined when that child is missing or empty. */
export function childText(parent: XmlElement | undefined, name: string): string | undefined {
  return findChild(parent, name)?.text || undefined;
}

/** The attribute called `name`, with any namespace prefix and in any letter case: `"href"` finds `xlink:href`. */
export function findAttribute(
  element: Pick<XmlElement, "attributes"> | undefined,
  name: string,
): string | undefined {
  checkString("The name", name);
  if (!element) return undefined;
  const { attributes } = element;
  if (!attributes) throw invalidArgument("The element", "one from parseXml", element);
  if (Object.hasOwn(attributes, name)) return attributes[name];
  for (const key in attributes) {
    if (!key.startsWith("xmlns:") && sameName(key.slice(key.indexOf(":") + 1), name)) return attributes[key];
  }
  return undefined;
}
