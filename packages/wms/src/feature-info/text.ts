import { withoutUndefined } from "../without-undefined.js";
import { splitLines } from "./limits.js";
import type { Feature } from "./model.js";

interface Draft {
  layer: string | undefined;
  id?: string | undefined;
  entries: [name: string, value: string][];
}

/** Adds `name = value`; any other line continues the value before it. */
function addLine({ entries }: Draft, line: string, continues = false): void {
  const separator = continues ? -1 : `${line} `.indexOf(" = ");
  const last = entries.at(-1);
  if (separator > 0) entries.push([line.slice(0, separator).trim(), line.slice(separator + 3)]);
  else if (last) last[1] += `\n${line}`;
}

/** MapServer and QGIS: `Layer 'name'`, `Feature 7`, then `name = 'value'`, whose quotes may span lines. */
function readQuoted(lines: string[]): Draft[] {
  const drafts: Draft[] = [];
  let layer: string | undefined;
  let current: Draft | undefined;
  let inQuotes = false;
  for (const line of lines) {
    const trimmed = line.trim();
    const heading = inQuotes ? null : /^(?:Layer '(.*)'|Feature ([^\s:=]+):?)$/.exec(trimmed);
    if (heading) {
      layer = heading[1] ?? layer;
      current = { layer, id: heading[2], entries: [] };
      drafts.push(current);
    } else if (current && (inQuotes || trimmed.includes(" = "))) {
      addLine(current, line, inQuotes);
      const opens: boolean = inQuotes || trimmed.includes(" = '");
      inQuotes = opens && (!trimmed.endsWith("'") || (!inQuotes && trimmed.endsWith(" = '")));
    }
  }
  for (const { entries } of drafts) {
    for (const entry of entries) entry[1] = entry[1].trim().replace(/^'(.*)'$/s, "$1");
  }
  return drafts.filter(({ id, entries }) => id !== undefined || entries.length);
}

/** GeoServer: `Results for FeatureType 'namespace:name':`, then features between rules. */
function readRuled(lines: string[]): Draft[] {
  const drafts: Draft[] = [];
  let layer: string | undefined;
  for (const line of lines) {
    const heading = /^Results for FeatureType '(.*)':$/.exec(line.trim())?.[1];
    if (heading !== undefined) layer = heading.slice(heading.lastIndexOf(":") + 1);
    if (heading !== undefined || /^-{20,}$/.test(line.trim())) drafts.push({ layer, entries: [] });
    else if (drafts.length && !line.includes(" = [GEOMETRY (")) addLine(drafts.at(-1)!, line);
  }
  return drafts.filter(({ entries }) => entries.length);
}

/** The features of a known plain-text dialect, or `undefined` for any other. */
export function readTextFeatures(text: string, maxLines: number): Feature[] | undefined {
  const start = text.trimStart();
  if (!start || /^no features were found/i.test(start)) return [];
  const read = start.startsWith("GetFeatureInfo results")
    ? readQuoted
    : start.startsWith("Results for FeatureType")
      ? readRuled
      : undefined;
  return read?.(splitLines(text, maxLines)).map(({ layer, id, entries }) =>
    withoutUndefined({ layer, id, properties: Object.fromEntries(entries) }),
  );
}
