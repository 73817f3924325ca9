import { decodeText } from "@ediza/xml";
import { HyperlapseError } from "../../failure.js";

export type Point = [x: number, y: number];

const MAX_BYTES = 2 ** 20;
const NUMBER = /^[-+]?(\d+\.?\d*|\.\d+)(e[-+]?\d+)?$/i;

/**
 * Reads one point from each line: x and y, in that order unless a heading says otherwise. Commas, semicolons, tabs
 * or spaces separate them; with any but commas, a comma may be the decimal mark. `#` starts a comment.
 */
export function parsePointFile(content: Uint8Array, name: string): Point[] {
  const fail = (reason: string): never => {
    throw new HyperlapseError("bad-points", `The point file ${name} ${reason}`);
  };
  if (content.length > MAX_BYTES) fail("is larger than 1 MB. It should hold one x and y on each line.");
  let columns: Point | undefined;
  const points = decodeText(content)
    .split(/\r\n?|\n/)
    .flatMap((line, index): Point[] => {
      const cells = splitCells(line.replace(/#.*|^sep=.$/i, "").trim());
      if (cells.every((cell) => cell === "")) return [];
      const headed = ["x", "y"].map((axis) =>
        cells.findIndex((cell) => cell.toLowerCase() === axis),
      ) as Point;
      if (!columns && !headed.includes(-1)) {
        columns = headed;
        return [];
      }
      const values = columns
        ? columns.map((column) => cells[column] ?? "")
        : cells.filter((cell) => cell !== "");
      if (values.length !== 2 || !values.every((value) => NUMBER.test(value))) {
        fail(
          `has "${line.trim().slice(0, 60)}" on line ${index + 1}, where it needs two numbers such as 120,340.`,
        );
      }
      return [values.map(Number) as Point];
    });
  return points.length > 0 ? points : fail("holds no points. Put one x and y on each line.");
}

function splitCells(line: string): string[] {
  const separator =
    [
      /[;|]/,
      /\t/,
      /(?<=")\s*,\s*(?=")/,
      /,\s+|\s+,/,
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
