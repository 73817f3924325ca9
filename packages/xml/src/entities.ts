import { overLimit } from "./error.js";

const MAX_NESTING = 16;

/**
 * Adds a DOCTYPE's internal entities to the parser's table. Each expands on use, as text and never as markup, and
 * all share one budget. External and parameter entities are left undefined, so nothing is ever fetched.
 */
export function declareEntities(table: Record<string, string>, doctype: string, maxLength: number): void {
  let spent = 0;
  let nesting = 0;

  function resolve(reference: string, name: string): string {
    if (!name.startsWith("#")) return table[name] ?? reference;
    const code = Number(`0${name.slice(1)}`);
    return Number.isInteger(code) && code <= 0x10ffff ? String.fromCodePoint(code) : reference;
  }

  function spend(length: number, name: string): void {
    spent += length;
    if (spent > maxLength) {
      throw overLimit(
        "maxEntityLength",
        `The document's entities expand to more than ${maxLength} characters, at &${name};.`,
      );
    }
  }

  function expand(name: string, value: string): string {
    spend(value.length + 1, name);
    if (++nesting > MAX_NESTING) {
      throw overLimit(
        "maxEntityDepth",
        `The entity &${name}; refers to itself or nests over ${MAX_NESTING} deep.`,
      );
    }
    const text = value.replace(/&([^\s&;]+);/g, resolve);
    nesting--;
    return text;
  }

  for (const [, name, double, single] of doctype.matchAll(
    /<!ENTITY\s+([^\s%"'<]+)\s+(?:"([^"]*)"|'([^']*)')/g,
  )) {
    if (name! in table) continue;
    // A declaration takes memory even if it is never used.
    spend(name!.length, name!);
    Object.defineProperty(table, name!, { get: () => expand(name!, double ?? single!) });
  }
}
