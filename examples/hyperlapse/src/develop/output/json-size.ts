const MAX_DEPTH = 16;

/**
 * Says how JSON text is too large to parse, if it is. A few megabytes of empty lists would take gigabytes of heap,
 * so the size of the file is no bound.
 */
export function findExcess(
  text: string,
  { maxListLength, maxValues }: { maxListLength: number; maxValues: number },
): string | undefined {
  const lengths: number[] = [];
  let values = 0;
  let inString = false;
  for (let at = 0; at < text.length; at++) {
    const character = text[at];
    if (inString) {
      if (character === "\\") at++;
      else inString = character !== '"';
    } else if (character === '"') inString = true;
    else if (character === "]" || character === "}") lengths.pop();
    else if (character === "[" || character === "{" || character === ",") {
      const length = character === "," ? (lengths.pop() ?? 0) + 1 : 1;
      if (lengths.push(length) > MAX_DEPTH) return `is nested more than ${MAX_DEPTH} deep`;
      if (length > maxListLength) return `has a list of more than ${maxListLength} entries`;
      if (++values > maxValues) return `has more than ${maxValues} values`;
    }
  }
  return undefined;
}
