/** Bounds on one document. `Infinity` lifts one. */
export interface XmlLimits {
  /** Size of the input; a string counts one byte a character. Default 128 MiB. */
  maxBytes?: number | undefined;
  /** Levels of nested elements. Default 256. */
  maxDepth?: number | undefined;
  /** Elements in a tree from `parseXml`. Default 2,000,000. */
  maxElements?: number | undefined;
  /** Characters in one tag, comment, CDATA section or DOCTYPE. Default 32 Mi. */
  maxMarkupLength?: number | undefined;
  /** Characters that the document's own entities expand to, in all. Default 1 Mi. */
  maxEntityLength?: number | undefined;
}

const MEBI = 1_048_576;

export function withDefaults(limits: XmlLimits = {}): Record<keyof XmlLimits, number> {
  return {
    maxBytes: limits.maxBytes ?? 128 * MEBI,
    maxDepth: limits.maxDepth ?? 256,
    maxElements: limits.maxElements ?? 2_000_000,
    maxMarkupLength: limits.maxMarkupLength ?? 32 * MEBI,
    maxEntityLength: limits.maxEntityLength ?? MEBI,
  };
}
