import { crsKey } from "../crs/identifier.js";
import { isGeographic, MERCATOR_EDGE, worldEdge } from "../crs/units.js";
import { show, WmsError } from "../error.js";
import type { Point } from "../types.js";
import { builtInDefinition } from "./definitions.js";

/** PROJ strings or WKT by CRS, in any spelling. */
export type Projections = Readonly<Record<string, string>>;

export interface Reprojection {
  /** The server's spelling of the CRS to fetch in. */
  sourceCrs: string;
  /** `undefined` for a point that is not on the map in both CRSs. */
  toSource(point: Point): Point | undefined;
}

/** `x` moved by whole worlds to within half a world of `centre`. */
export function wrapAround(x: number, centre: number, edge: number | undefined): number {
  return edge && Math.abs(x - centre) > edge ? x - Math.round((x - centre) / (2 * edge)) * 2 * edge : x;
}

function isOnMap(crs: string): (point: Point) => boolean {
  const limit = isGeographic(crs) ? 90 : worldEdge(crs) ? MERCATOR_EDGE : Infinity;
  return ([x, y]) => Number.isFinite(x) && Number.isFinite(y) && Math.abs(y) <= limit;
}

/**
 * Picks the CRS to fetch in from those `offered`, and gives the way there from `viewCrs`. Far from its origin a
 * projection returns plausible nonsense, so a point counts only if it comes back to within `tolerance` view units.
 */
export async function createReprojection(
  viewCrs: string,
  offered: readonly string[],
  tolerance: number,
  projections: Projections = {},
): Promise<Reprojection> {
  // Loaded on first use, since most maps need no warping and proj4 outweighs this package.
  const { default: proj4 } = await import("proj4");
  const given = new Map(Object.entries(projections).map(([crs, definition]) => [crsKey(crs), definition]));
  const define = (crs: string) => {
    const key = crsKey(crs);
    return given.get(key) ?? (proj4.defs(key) ? key : builtInDefinition(key));
  };
  const unknown = (fact: string, cause?: unknown) =>
    new WmsError("unknown-projection", `${fact} Give a PROJ string or WKT in the projections option.`, {
      cause,
    });

  const from = define(viewCrs);
  if (!from) throw unknown(`The server lacks ${viewCrs}, and there is no definition to warp into it with.`);
  const find = (key: string) => offered.find((crs) => crsKey(crs) === key);
  const sourceCrs =
    find("EPSG:4326") ??
    find("EPSG:3857") ??
    offered.find((crs) => isGeographic(crs) && define(crs)) ??
    offered.find(define);
  if (!sourceCrs) {
    throw unknown(`The server lacks ${viewCrs}, and none of its CRSs ${show(offered)} has a definition.`);
  }
  let converter: { forward(point: number[]): number[]; inverse(point: number[]): number[] };
  try {
    converter = proj4(from, define(sourceCrs)!);
  } catch (cause) {
    throw unknown(`proj4 cannot convert from ${viewCrs} to ${sourceCrs}: ${String(cause)}.`, cause);
  }

  const edge = worldEdge(viewCrs);
  const [inView, inSource] = [isOnMap(viewCrs), isOnMap(sourceCrs)];
  return {
    sourceCrs,
    toSource(point) {
      if (!inView(point)) return undefined;
      const [x, y] = [wrapAround(point[0], 0, edge), point[1]];
      try {
        const source = converter.forward([x, y]) as [number, number];
        if (!inSource(source)) return undefined;
        const back = converter.inverse(source) as [number, number];
        return Math.hypot(wrapAround(back[0], x, edge) - x, back[1] - y) <= tolerance ? source : undefined;
      } catch {
        // proj4 throws for some points outside a projection's domain, and returns NaN for others.
        return undefined;
      }
    },
  };
}
