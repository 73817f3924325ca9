import { WmsError } from "../error.js";

/** Entries copied between layers in one document. 1,017 layers that each add to 6,700 CRSs take 7 million. */
const MAX_COPIES = 20_000_000;

/**
 * Merges what layers declare with what they inherit. A root can list thousands of CRSs above thousands of
 * layers, so a layer that adds nothing gets its parent's array itself, and siblings that add the same share one.
 */
export function createMerger() {
  const known = new Map<string[], { members: Set<string>; extended: Map<string, string[]> }>();
  let copies = 0;

  function spend(count: number): void {
    copies += count;
    if (copies <= MAX_COPIES) return;
    throw new WmsError(
      "limit-exceeded",
      `The layers inherit more than ${MAX_COPIES} CRSs, styles and the like.`,
    );
  }

  return {
    /** The parent's codes, then the new ones. */
    addCodes(inherited: string[], own: string[]): string[] {
      if (!own.length) return inherited;
      if (!inherited.length) {
        const members = new Set(own);
        const codes = members.size === own.length ? own : [...members];
        known.set(codes, { members, extended: new Map() });
        return codes;
      }
      let entry = known.get(inherited);
      if (!entry) {
        // A set takes several times the memory of an array.
        spend(8 * inherited.length);
        entry = { members: new Set(inherited), extended: new Map() };
        known.set(inherited, entry);
      }
      const { members, extended } = entry;
      const added = own.filter((code) => !members.has(code));
      if (!added.length) return inherited;
      const key = added.join(" ");
      if (!extended.has(key)) {
        spend(inherited.length);
        extended.set(key, inherited.concat([...new Set(added)]));
      }
      return extended.get(key)!;
    },

    /** The layer's own entries, then the inherited ones that they do not replace. */
    mergeBy<T>(inherited: T[], own: T[], keyOf: (item: T) => string): T[] {
      if (!own.length) return inherited;
      if (own.length === 1 && !inherited.length) return own;
      spend(8 * inherited.length);
      const seen = new Set<string>();
      return own.concat(inherited).filter((item) => seen.size < seen.add(keyOf(item)).size);
    },
  };
}

export type Merger = ReturnType<typeof createMerger>;
