import { overLimit, TrackError } from "../error.js";

export interface Row {
  /** Trimmed. */
  cells: string[];
  /** Where the row starts, counted from 1. */
  line: number;
  /** The file ends with it, and with no line break. */
  lacksEnd: boolean;
}

export interface RowSplitter {
  write(text: string): void;
  end(): void;
}

/** Six times a spreadsheet's columns. */
const MAX_CELLS = 100_000;

/** Loggers pad cells with NULs, and DOS ends a file with Ctrl-Z. */
function trimCell(cell: string): string {
  let end = cell.length;
  while (end > 0 && (cell.charCodeAt(end - 1) === 0 || cell.charCodeAt(end - 1) === 0x1a)) end--;
  return cell.slice(0, end).trim();
}

/**
 * Splits RFC 4180 text into rows, and skips the empty ones. A space as `separator` means any run of spaces.
 *
 * The CSV libraries either need Node's streams to take chunks, or fail on line ends that change midway and on a
 * space before a quote, both of which hand-edited files have.
 */
export function createRowSplitter(
  separator: string,
  onRow: (row: Row) => void,
  maxRowLength = Number.POSITIVE_INFINITY,
): RowSplitter {
  const lineEnd = /[\r\n]/g;
  const cellEnd = new RegExp(`[\\r\\n]|${separator.replace(/[^\w\s]/g, "\\$&")}`, "g");
  let held = "";
  let line = 1;
  /** How much of `held` is known to be one unfinished row. */
  let scanned = 0;

  function find(pattern: RegExp, text: string, from: number): number {
    pattern.lastIndex = from;
    return pattern.exec(text)?.index ?? text.length;
  }

  /** Adds the cells of a row with quotes and returns where it ends, or -1 if a quote is still open. */
  function splitQuoted(text: string, from: number, cells: string[]): number {
    for (let at = from; ; at += separator.length) {
      let cell = "";
      while (text[at] === " ") at++;
      for (let pieces = 0; text[at] === '"'; pieces++) {
        const close = text.indexOf('"', at + 1);
        if (close < 0) return -1;
        cell += text.slice(pieces === 0 ? at + 1 : at, close);
        at = close + 1;
      }
      const end = find(cellEnd, text, at);
      cells.push(cell + text.slice(at, end));
      at = end;
      if (!text.startsWith(separator, at) || cells.length > MAX_CELLS) return at;
    }
  }

  function split(text: string, isLast: boolean): void {
    let at = 0;
    while (at < text.length) {
      let end = find(lineEnd, text, at);
      const firstLine = text.slice(at, end);
      let cells: string[] = [];
      let lines = 1;
      if (firstLine.includes('"')) {
        const quotedEnd = splitQuoted(text, at, cells);
        if (quotedEnd > end) lines = text.slice(at, quotedEnd).split(/\r\n?|\n/).length;
        end = quotedEnd;
      } else
        cells =
          separator === " "
            ? firstLine.trim().split(/\s+/, MAX_CELLS + 1)
            : firstLine.split(separator, MAX_CELLS + 1);
      if (cells.length > MAX_CELLS)
        throw new TrackError("limit-exceeded", `The row at line ${line} has more than ${MAX_CELLS} cells.`, {
          line,
          limit: "maxCells",
        });
      if (end < 0 && isLast) {
        throw new TrackError("malformed", `A quotation mark opened at line ${line} is never closed.`, {
          line,
        });
      }
      // A carriage return that ends the chunk may be half of a line end.
      if (end < 0 || (!isLast && end >= text.length - (text.endsWith("\r") ? 1 : 0))) break;
      let isEmpty = true;
      for (let index = 0; index < cells.length; index++) {
        cells[index] = trimCell(cells[index]!);
        if (cells[index] !== "") isEmpty = false;
      }
      if (!isEmpty) onRow({ cells, line, lacksEnd: end === text.length });
      line += lines;
      at = end + (text.startsWith("\r\n", end) ? 2 : 1);
    }
    held = text.slice(at);
    scanned = held.length;
    if (scanned > maxRowLength) throw overLimit("The length of a row", maxRowLength, "maxTextLength");
  }

  return {
    write(text) {
      held += text;
      // A long row is scanned again only when it has doubled, which keeps the time linear.
      if (held.length >= Math.min(2 * scanned, maxRowLength)) split(held, false);
    },
    end: () => split(held, true),
  };
}
