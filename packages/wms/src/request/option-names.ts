import { show, WmsError } from "../error.js";

const MAP_OPTIONS = [
  "version",
  "layers",
  "styles",
  "crs",
  "bbox",
  "width",
  "height",
  "format",
  "transparent",
  "backgroundColor",
  "time",
  "elevation",
  "dimensions",
  "exceptions",
  "axisOrder",
  "params",
  "pixel",
  "queryLayers",
  "infoFormat",
  "featureCount",
];

/** What the standard and other clients call them. */
const OTHER_NAMES = new Map([
  ["srs", "crs"],
  ["bgcolor", "backgroundColor"],
  ["transparency", "transparent"],
]);

function unknownOption(field: string, advice: string): WmsError {
  return new WmsError("invalid-argument", `There is no option ${show(field)}. ${advice}`, { field });
}

/** Refuses every name but the `known` ones. */
export function checkOptionNames<Options extends object>(
  options: Options,
  known: readonly (keyof Options & string)[],
): void {
  for (const name in options) {
    if (options[name] !== undefined && !known.includes(name))
      throw unknownOption(name, `Choose from ${known.join(", ")}.`);
  }
}

/** Requests are spread from views and apps' own objects, so only a name that was meant for the server is refused. */
export function checkRequestNames(request: object): void {
  const given = request as Record<string, unknown>;
  for (const name in given) {
    if (given[name] === undefined || MAP_OPTIONS.includes(name)) continue;
    const folded = name.toLowerCase().replaceAll("_", "");
    const meant =
      OTHER_NAMES.get(folded) ??
      MAP_OPTIONS.find((known) => [folded, `${folded}s`].includes(known.toLowerCase()));
    if (meant && given[meant] === undefined) throw unknownOption(name, `Is ${meant} meant?`);
    if (!meant && /^(?:[A-Z][A-Z_]+|cql_filter|sld|sld_body|viewparams)$/.test(name))
      throw unknownOption(name, "Put a vendor parameter in params.");
  }
}
