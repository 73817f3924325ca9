import { mix } from "./noise.js";

/** Linear light. */
export type Colour = [red: number, green: number, blue: number];

export const blend = (from: Colour, to: Colour, share: number): Colour => [
  mix(from[0], to[0], share),
  mix(from[1], to[1], share),
  mix(from[2], to[2], share),
];

/** A view direction is the point (u, v) on a plane one unit ahead: u to the right, v down, the horizon at v = 0. */
export interface Extent {
  left: number;
  right: number;
  top: number;
  bottom: number;
}

/** A painted flat of the scenery, with premultiplied alpha. */
export class Layer {
  readonly width: number;
  readonly height: number;
  private readonly texels: Float32Array;

  constructor(
    readonly extent: Extent,
    readonly texelsPerUnit: number,
  ) {
    this.width = Math.ceil((extent.right - extent.left) * texelsPerUnit);
    this.height = Math.ceil((extent.bottom - extent.top) * texelsPerUnit);
    this.texels = new Float32Array(this.width * this.height * 4);
  }

  u(column: number): number {
    return this.extent.left + column / this.texelsPerUnit;
  }

  v(row: number): number {
    return this.extent.top + row / this.texelsPerUnit;
  }

  /** Paints one texel over what it holds. */
  paint(column: number, row: number, colour: Colour, alpha: number): void {
    const at = (row * this.width + column) * 4;
    for (let channel = 0; channel < 4; channel++) {
      this.texels[at + channel] = mix(this.texels[at + channel]!, channel < 3 ? colour[channel]! : 1, alpha);
    }
  }

  /** Calls `visit` for each texel inside `area`. */
  each(area: Extent, visit: (column: number, row: number, u: number, v: number) => void): void {
    const index = (offset: number, count: number) =>
      Math.min(count, Math.max(0, Math.round(offset * this.texelsPerUnit)));
    const { left, top } = this.extent;
    const [firstColumn, endColumn] = [
      index(area.left - left, this.width),
      index(area.right - left, this.width),
    ];
    for (let row = index(area.top - top, this.height); row < index(area.bottom - top, this.height); row++) {
      for (let column = firstColumn; column < endColumn; column++)
        visit(column, row, this.u(column), this.v(row));
    }
  }

  /** Lays what this layer shows in direction (u, v) over `light`. */
  cover(light: Float64Array, u: number, v: number): void {
    const x = (u - this.extent.left) * this.texelsPerUnit;
    const y = (v - this.extent.top) * this.texelsPerUnit;
    if (x < 0 || y < 0 || x >= this.width - 1 || y >= this.height - 1) return;
    const dx = x - (x | 0);
    const dy = y - (y | 0);
    const at = ((y | 0) * this.width + (x | 0)) * 4;
    const alpha = this.interpolate(at + 3, dx, dy);
    if (alpha === 0) return;
    for (let channel = 0; channel < 3; channel++) {
      light[channel] = light[channel]! * (1 - alpha) + this.interpolate(at + channel, dx, dy);
    }
  }

  private interpolate(at: number, dx: number, dy: number): number {
    const { texels } = this;
    const below = at + this.width * 4;
    return mix(mix(texels[at]!, texels[at + 4]!, dx), mix(texels[below]!, texels[below + 4]!, dx), dy);
  }
}
