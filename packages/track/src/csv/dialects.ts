import { LAYOUT_VERSION } from "../layout-version.js";

/** Heads the column of a line's other labels in this package's own tables, and gives their version. */
export const DETAILS_HEADER = `ediza_v${LAYOUT_VERSION}_details`;

/** The version of a table that this package wrote. */
export const ownVersion = (header: string[]): string | undefined =>
  header.map((cell) => /^ediza_v(\d+)_/i.exec(cell)?.[1]).find(Boolean);

/** i-Blue, Qstarz and Columbus loggers number their rows and mark hemispheres. They write km/h and yymmdd. */
export const isLoggerTable = (header: string[]): boolean =>
  header.some((cell) => /^index$/i.test(cell)) && header.some((cell) => /n\/s$/i.test(cell));

/** The units of columns that name none. */
export function usualUnits(header: string[]): { speed: string; altitude: string } {
  const isFlightradar24 = header.slice(0, 4).join() === "Timestamp,UTC,Callsign,Position";
  if (isFlightradar24) return { speed: "knots", altitude: "ft" };
  return { speed: isLoggerTable(header) ? "km/h" : "m/s", altitude: "m" };
}
