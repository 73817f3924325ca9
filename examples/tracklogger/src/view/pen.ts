import { deviationOf } from "./shape.js";

/** A coordinate of up to 360 million takes six characters. */
const MAX_VERTEX_BYTES = 12;

/** Draws encoded polylines, leaving out vertices that are too near the one before to show. */
export class Pen {
  /** How many it has drawn. */
  vertices = 0;
  /** Where it stands. Off the map when it is lifted. */
  x = 2 ** 30;
  y = 0;
  /** Of detail. */
  level = 0;
  /** The stretch of latitude on the map where it draws. */
  yScale = 1;

  /** Steps shorter than this are not drawn. */
  private minStep = 0;
  private lines: string[] = [];
  private bytes = Buffer.allocUnsafe(4096);
  private length = 0;
  private drawnX = 0;
  private drawnY = 0;

  /** Forgets what it has drawn, and takes a level of detail. */
  start(level: number): void {
    this.takeLines();
    this.vertices = 0;
    this.level = level;
    this.minStep = deviationOf(level);
  }

  /** Adds lines that were drawn before. */
  paste(lines: readonly string[], vertices: number): void {
    for (const line of lines) this.lines.push(line);
    this.vertices += vertices;
  }

  lineTo(x: number, y: number): void {
    this.x = x;
    this.y = y;
    const dx = x - this.drawnX;
    const dy = (y - this.drawnY) * this.yScale;
    if (this.length === 0 || dx * dx + dy * dy > this.minStep * this.minStep) this.draw();
  }

  lift(): void {
    if (this.length === 0) return;
    if (this.x !== this.drawnX || this.y !== this.drawnY) this.draw();
    this.lines.push(this.bytes.toString("latin1", 0, this.length));
    this.x = 2 ** 30;
    this.length = this.drawnX = this.drawnY = 0;
  }

  /** Hands over the lines drawn since the last call. */
  takeLines(): string[] {
    this.lift();
    return this.lines.splice(0);
  }

  private draw(): void {
    if (this.length + MAX_VERTEX_BYTES > this.bytes.length)
      this.bytes = Buffer.concat([this.bytes], 2 * this.length);
    this.write(this.y - this.drawnY);
    this.write(this.x - this.drawnX);
    this.drawnX = this.x;
    this.drawnY = this.y;
    this.vertices++;
  }

  private write(difference: number): void {
    let bits = (difference << 1) ^ (difference >> 31);
    for (; bits >= 0x20; bits >>= 5) this.bytes[this.length++] = (0x20 | (bits & 0x1f)) + 63;
    this.bytes[this.length++] = bits + 63;
  }
}
