import { WmsError } from "../error.js";

/** Forty years of hours, listed one by one, are 350,000. */
const MAX_ITEMS = 1_000_000;

/** The values and ranges of a dimension's extent. `separator` parts them where a comma does not. */
export function extentItems(extent: string, separator?: RegExp): string[] {
  const items: string[] = [];
  for (const part of extent.split(",", MAX_ITEMS + 1)) {
    for (const item of separator ? part.split(separator, MAX_ITEMS + 1) : [part]) items.push(item.trim());
    if (items.length > MAX_ITEMS) {
      throw new WmsError("limit-exceeded", `The extent lists more than ${MAX_ITEMS} values and ranges.`);
    }
  }
  return items.filter(Boolean);
}
