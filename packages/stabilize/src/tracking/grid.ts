import type { ImageSize } from "@ediza/lens";

/** Sorts things into square cells by their place in a picture. */
export class Grid<Item> {
  readonly columns: number;
  readonly rows: number;
  readonly cells: Item[][];

  constructor(
    { width, height }: ImageSize,
    readonly side: number,
  ) {
    this.columns = Math.ceil(width / side);
    this.rows = Math.ceil(height / side);
    this.cells = Array.from({ length: this.columns * this.rows }, () => []);
  }

  /** A place outside the picture belongs to the nearest cell. */
  at(x: number, y: number): Item[] {
    return this.cells[this.index(y, this.rows) * this.columns + this.index(x, this.columns)]!;
  }

  /** The items of the nearest cells, ring by ring, until there are `wanted` or `rings` were searched. */
  around(x: number, y: number, wanted: number, rings: number): Item[] {
    const { columns, rows, cells } = this;
    const [column, row] = [this.index(x, columns), this.index(y, rows)];
    const found: Item[] = [];
    for (let ring = 0; ring <= rings && found.length < wanted; ring++) {
      for (let j = Math.max(0, row - ring); j <= Math.min(rows - 1, row + ring); j++) {
        const step = Math.abs(j - row) === ring ? 1 : 2 * ring;
        for (let i = column - ring; i <= column + ring; i += step) {
          if (i >= 0 && i < columns) for (const item of cells[j * columns + i]!) found.push(item);
        }
      }
    }
    return found;
  }

  private index(coordinate: number, count: number): number {
    return Math.min(count - 1, Math.max(0, Math.floor(coordinate / this.side) || 0));
  }
}
