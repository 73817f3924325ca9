import { checkNames, invalidArgument } from "./arguments.js";

/** Bounds on one document. `Infinity` lifts one. */
export interface XmlLimits {
  /** Size of the input; a string counts one byte a character. Default 128 MiB. */
  maxBytes?: number | undefined;
  /** Levels of nested elements. Default 256. */
  maxDepth?: number | undefined;
  /** Elements in a tree from `parseXml`, which may have twice as many attributes. Default 2,000,000. */
  maxElements?: number | undefined;
  /** Characters in one tag, comment, CDATA section or DOCTYPE. Default 32 Mi. */
  maxMarkupLength?: number | undefined;
  /** Characters that the document's own entities expand to, in all. Default 1 Mi. */
  maxEntityLength?: number | undefined;
}

const MEBI = 1_048_576;

export function withDefaults(given: XmlLimits | undefined): Record<keyof XmlLimits, number> {
  const limits = {
    maxBytes: 128 * MEBI,
    maxDepth: 256,
    maxElements: 2_000_000,
    maxMarkupLength: 32 * MEBI,
    maxEntityLength: MEBI,
  };
  checkNames("limits", given ?? {}, Object.keys(limits));
  for (const [name, value] of Object.entries(given ?? {})) {
    if (value === undefined || value === null) continue;
    if (!(typeof value === "number" && value >= 0))
      throw invalidArgument(`limits.${name}`, "0 or more", value);
    limits[name as keyof XmlLimits] = value;
  }
  return limits;
}
