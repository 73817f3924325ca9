import simplify from "simplify-js";
import type { Fix } from "../model.js";

export interface Vertex {
  x: number;
  y: number;
  fix: Fix;
}

/** Douglas-Peucker is quadratic at worst, so it runs on blocks of this many vertices. */
const BLOCK_VERTICES = 1024;

/** Builds lines that stay within `tolerance` of every vertex given, holding one block of them at a time. */
export class Simplifier {
  readonly lines: Fix[][] = [];
  private line: Fix[] = [];
  private block: Vertex[] = [];
  /** The latest vertex, if it was too near the one before to keep. A line must still end at it. */
  private skipped: Vertex | undefined;

  constructor(private readonly tolerance: number) {}

  add(vertex: Vertex): void {
    const last = this.block.at(-1);
    // Half the tolerance goes to this cheap pass, and half to Douglas-Peucker.
    const isNear = last && (vertex.x - last.x) ** 2 + (vertex.y - last.y) ** 2 < (this.tolerance / 2) ** 2;
    this.skipped = isNear ? vertex : undefined;
    if (!isNear && this.block.push(vertex) >= BLOCK_VERTICES) this.flush();
  }

  endLine(): void {
    if (this.block.length === 0) return;
    if (this.skipped) this.block.push(this.skipped);
    this.flush();
    this.line.push(this.block[0]!.fix);
    this.lines.push(this.line);
    this.line = [];
    this.block = [];
    this.skipped = undefined;
  }

  /** Moves all but the block's last vertex to the line. */
  private flush(): void {
    const kept = simplify(this.block, this.tolerance / 2, true) as Vertex[];
    this.block = kept.splice(-1);
    for (const { fix } of kept) this.line.push(fix);
  }
}
