import { computed } from "@preact/signals";
import { night } from "../ui/display.js";

const DAY = {
  sea: "#c5dbe2",
  land: "#f1eee3",
  coast: "#9fbdc7",
  border: "#c2b9a3",
  grid: "rgba(110, 100, 70, 0.14)",
  faintText: "#7a735f",
  text: "#22302a",
  halo: "#fbfaf5",
  tracks: ["#d9480f", "#6b4fbb", "#0c7f8c", "#b5276b", "#8a6410", "#3b5bab"],
  place: "#1d6a4c",
  placeArea: "rgba(29, 106, 76, 0.09)",
  position: "#1668dc",
  accuracy: "rgba(22, 104, 220, 0.14)",
  stale: "#7d8580",
};

/** Greys, which the night veil turns into reds. */
const NIGHT: typeof DAY = {
  sea: "#000000",
  land: "#0e0e0e",
  coast: "#555555",
  border: "#444444",
  grid: "rgba(255, 255, 255, 0.13)",
  faintText: "#a0a0a0",
  text: "#e6e6e6",
  halo: "#000000",
  tracks: ["#d0d0d0"],
  place: "#b8b8b8",
  placeArea: "rgba(255, 255, 255, 0.08)",
  position: "#ffffff",
  accuracy: "rgba(255, 255, 255, 0.14)",
  stale: "#888888",
};

export const palette = computed(() => (night.value ? NIGHT : DAY));

export function trackColor(id: number): string {
  const { tracks } = palette.value;
  return tracks.at((id - 1) % tracks.length)!;
}

/** From the bottom up. WMS layers count up from `overlays`. */
export const Z_INDEX = { base: 0, overlays: 10, tracks: 10_000, places: 10_001, position: 10_002 };
