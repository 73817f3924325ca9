/** `[west, south, east, north]` in the units of its CRS, east first whatever the CRS's own axis order. */
export type Box = readonly [west: number, south: number, east: number, north: number];

/** `[x, y]`: east then north on the ground, right then down in an image. */
export type Point = readonly [x: number, y: number];

/** 1.1.0 is for servers that answer in it; its requests are those of 1.1.1. */
export type Version = "1.1.0" | "1.1.1" | "1.3.0";

export type AxisOrder = "east-first" | "north-first";

/** What an image shows: a box on the ground and its size in pixels. */
export interface View {
  crs: string;
  /** The outer edges of the pixels. */
  bbox: Box;
  width: number;
  height: number;
}

/** An address as text, or a `URL`. */
export type UrlInput = string | { readonly href: string };
