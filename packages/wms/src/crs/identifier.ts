import { refuse } from "../error.js";

/** Names that Web Mercator went by before EPSG gave it 3857. */
const WEB_MERCATOR = /^(?:(?:EPSG|ESRI):(?:900913|3785|102100|102113)|OSGEO:41001)$/;

/**
 * One spelling for a CRS: `EPSG:4326` for its URNs, URLs and other cases, `CRS:84` for `OGC:CRS84` and
 * its kin. Anything else comes back trimmed and in upper case.
 */
export function normalizeCrs(crs: string): string {
  if (typeof crs !== "string") refuse("crs", crs, 'text such as "EPSG:4326"');
  const text = crs.trim().toUpperCase();
  const epsg = /(?:^|[:/=])EPSG(?:\.XML#|[:/](?:[\d.]*[:/])?) ?(\d+)$/.exec(text);
  if (epsg) return `EPSG:${Number(epsg[1])}`;
  const ogc = /(?:^|[:/])CRS:?(84|83|27)$/.exec(text);
  return ogc ? `CRS:${ogc[1]}` : text;
}

/** Equal for two identifiers when an east-first box means the same place in both. */
export function crsKey(crs: string): string {
  const name = normalizeCrs(crs);
  if (name === "CRS:84") return "EPSG:4326";
  if (name === "CRS:83") return "EPSG:4269";
  if (name === "CRS:27") return "EPSG:4267";
  return WEB_MERCATOR.test(name) ? "EPSG:3857" : name;
}
