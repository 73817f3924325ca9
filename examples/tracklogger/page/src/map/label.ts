import type { Options } from "ol/style/Text.js";
import { Fill, Stroke, Text } from "ol/style.js";
import { palette } from "./palette.js";

const MAX_LENGTH = 40;

/** Map text with a halo, which keeps it legible over any layer. */
export function label(
  text: string,
  { color, size = 12, weight = 600, ...options }: Options & { color: string; size?: number; weight?: number },
): Text {
  const characters = [...text.replace(/\s+/g, " ")];
  return new Text({
    text: characters.slice(0, MAX_LENGTH).join("") + (characters.length > MAX_LENGTH ? "…" : ""),
    font: `${weight} ${size}px "Inter Variable", sans-serif`,
    fill: new Fill({ color }),
    stroke: new Stroke({ color: palette.peek().halo, width: 3 }),
    ...options,
  });
}
