import { decodeText } from "@ediza/xml";
import { HyperlapseError } from "../../failure.js";

export type Point = [x: number, y: number];

export const MAX_POINT_FILE_BYTES = 2 ** 20;
const NUMBER = /^[-+]?(\d+(\.\d*)?|\.\d+)(e[-+]?\d+)?$/i;

/** A point this close to the border is of no use, so the mark more likely groups thousands. */
const GROUPED = /^[1-9]\.\d{3}$/;
/** A spreadsheet's #N/A or #REF! is a missing value, not a comment. */
const COMMENT = /(^|\s)#(?!N\/A|[A-Z/0]+[!?]).*|^sep=.$/;

/**
 * Reads one point from each line: x and y, in that order unless a heading says otherwise. Commas, semicolons, tabs
 * or spaces separate them; with any but commas, a comma may be the decimal mark. `#` starts a comment.
 */
export function parsePointFile(content: Uint8Array, name: string): Point[] {
  const fail = (reason: string): never => {
    throw new HyperlapseError("bad-points", `The point file ${name} ${reason}`);
  };
  const lines = decodeText(content).split(/\r\n?|\n/);
  const rows = lines.map((line) =>
    splitCells(line.replace(COMMENT, "").trim()).map((cell) => cell.normalize("NFKC").toLowerCase()),
  );
  const firstPoint = rows.findIndex((cells) => cells.filter((cell) => NUMBER.test(cell)).length >= 2);
  const headingRow = rows.findIndex((cells) => cells.includes("x") && cells.includes("y"));
  // Titles may stand above a heading, but points may not.
  const heading = firstPoint < 0 || headingRow < firstPoint ? rows[headingRow] : undefined;
  const points = rows.flatMap((cells, index): Point[] => {
    if ((heading && index <= headingRow) || cells.every((cell) => cell === "")) return [];
    const refuse = (need: string) =>
      fail(`has "${lines[index]!.trim().slice(0, 60)}" on line ${index + 1}, where it needs ${need}.`);
    const values = heading
      ? ["x", "y"].map((axis) => cells[heading.indexOf(axis)] ?? "")
      : cells.filter((cell) => cell !== "");
    if (values.length !== 2 || !values.every((value) => NUMBER.test(value) && Number.isFinite(Number(value))))
      refuse("two numbers such as 120,340");
    if (heading && cells.slice(heading.length).some((cell) => cell !== ""))
      refuse("no more columns than the heading has");
    if (values.some((value) => GROUPED.test(value))) refuse("numbers without a thousands separator");
    return [values.map(Number) as Point];
  });
  return points.length > 0 ? points : fail("holds no points. Put one x and y on each line.");
}

function splitCells(line: string): string[] {
  const separator =
    [
      /[;|]/,
      /\t/,
      /(?<=") ?, ?(?=")/,
      /,\s|\s,/,
      /^[^,]*,[^,]*$/.test(line) ? /,/ : /(?<=\d) +(?=[-+\d])/,
      /,/,
    ].find((pattern) => pattern.test(line)) ?? /\s+/;
  return line.split(separator).map((cell) =>
    cell
      .trim()
      .replace(/^"(.*)"$/, "$1")
      .replace(",", "."),
  );
}
