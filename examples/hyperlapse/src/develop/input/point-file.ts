import { decodeText } from "@ediza/xml";
import { parse } from "csv-parse/sync";
import { HyperlapseError } from "../../failure.js";

export type Point = [x: number, y: number];

export const MAX_POINT_FILE_BYTES = 2 ** 20;
const MAX_ROWS = 10_000;
const NUMBER = /^[-+]?(\d+(\.\d*)?|\.\d+)(e[-+]?\d+)?$/;

/** A point this close to the border is of no use, so the mark more likely groups thousands. */
const GROUPED = /^[1-9]\.\d{3}$/;
/** A spreadsheet's #N/A or #REF! is a missing value, not a comment, and neither is the # in "rock #2,". */
const COMMENT = /(^|\s)#(?!N\/A|[A-Z/0]+[!?]|(?<=\p{L} #)\d).*|^sep=.$/u;
const PIXEL_UNIT = / ?[([](px|pixels?)[)\]]/gi;

interface Row {
  number: number;
  text: string;
}

/**
 * Reads one point from each line: x and y, in that order unless a heading says otherwise. Commas, semicolons, tabs
 * or spaces separate them; with any but commas, a comma may be the decimal mark. `#` starts a comment.
 */
export function parsePointFile(content: Uint8Array, name: string): Point[] {
  const fail = (reason: string): never => {
    throw new HyperlapseError("bad-points", `The point file ${name} ${reason}`);
  };
  const rows: Row[] = [];
  for (const [index, line] of decodeText(content)
    .split(/\r\n?|\n/)
    .entries()) {
    const text = line.replace(/[^\S\t]+/g, " ").replace(COMMENT, "");
    if (/[^\s,;|]/.test(text) && rows.push({ number: index + 1, text }) > MAX_ROWS)
      fail(`has more than ${MAX_ROWS} rows.`);
  }
  const heading = findHeading(rows);
  const points = rows.slice(heading ? heading.index + 1 : 0).map(({ number, text }) => {
    const refuse = (need: string) =>
      fail(`has "${text.trim().slice(0, 60)}" on line ${number}, where it needs ${need}.`);
    const cells = splitCells(text, heading?.separator);
    const values = heading ? heading.columns.map((column) => cells[column] ?? "") : cells.filter(Boolean);
    if (values.length !== 2 || !values.every((value) => NUMBER.test(value) && Number.isFinite(Number(value))))
      refuse("two numbers such as 120,340");
    if (heading && cells.slice(heading.width).some(Boolean)) refuse("no more columns than the heading has");
    if (values.some((value) => GROUPED.test(value))) refuse("numbers without a thousands separator");
    return values.map(Number) as Point;
  });
  return points.length > 0 ? points : fail("holds no points. Put one x and y on each line.");
}

/** Titles may stand above a heading, but points may not. */
function findHeading(rows: Row[]) {
  for (const [index, { text }] of rows.entries()) {
    const separator = [";", "|", "\t", ","].find((mark) => text.includes(mark));
    const names = splitCells(text.replace(PIXEL_UNIT, ""), separator);
    const columns = [names.indexOf("x"), names.indexOf("y")];
    if (!columns.includes(-1)) return { index, separator, columns, width: names.length };
    if (splitCells(text).filter((cell) => NUMBER.test(cell)).length >= 2) break;
  }
  return undefined;
}

/** People mix separators when they type, so a line that lacks the heading's is judged by itself. */
function splitCells(line: string, usual?: string): string[] {
  const delimiter = usual && line.includes(usual) ? [usual] : guessSeparators(line.trim());
  // A tab at the start stands for an empty cell, as in ImageJ's heading. A quote counts only at a cell's start.
  const text = line.replace(/^ | $/g, "").replace(/([,;|\t]) "/g, '$1"');
  try {
    const [cells = []] = parse(text, { delimiter, relax_quotes: true });
    return cells.map((cell) => cell.normalize("NFKC").trim().toLowerCase().replace(",", "."));
  } catch {
    return [];
  }
}

function guessSeparators(line: string): string[] {
  const mark = [";", "|", "\t"].find((each) => line.includes(each));
  if (mark) return [mark];
  if (/" ?,|, ?"/.test(line)) return [","];
  // In "340,5, 912" and in "340,5 912,5" the commas between digits are decimal marks.
  if (/, | ,/.test(line)) return [" , ", ", ", " ,"];
  const commas = line.split(",").length - 1;
  return commas === 1 || (commas > 1 && !/\d [-+\d]/.test(line)) ? [","] : [" "];
}
