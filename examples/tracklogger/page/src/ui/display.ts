import { computed, signal } from "@preact/signals";
import { stored } from "../storage/stored.js";
import { createUnits } from "./units.js";

export const display = stored("display", { night: false, imperial: false });
export const night = computed(() => display.value.night);
export const units = computed(() => createUnits({ imperial: display.value.imperial }));

function mediaQuery(query: string) {
  const list = matchMedia(query);
  const matches = signal(list.matches);
  list.addEventListener("change", () => {
    matches.value = list.matches;
  });
  return matches;
}

/** The panel is a sheet under the map. The style sheets use the same query. */
export const narrow = mediaQuery("(max-width: 760px) and (orientation: portrait)");
/** There is room for an elevation profile under the map. */
export const roomy = mediaQuery("(min-width: 960px) and (min-height: 600px)");
export const reducedMotion = mediaQuery("(prefers-reduced-motion: reduce)");

/** Epoch ms, for ages. */
export const now = signal(Date.now());

export function toggleNight(): void {
  display.value = { ...display.value, night: !night.value };
}

export function startDisplay(): void {
  night.subscribe((on) => {
    document.documentElement.dataset.theme = on ? "night" : "day";
    document.querySelector("meta[name=theme-color]")?.setAttribute("content", on ? "#000000" : "#fdfcf9");
  });
  setInterval(() => {
    if (!document.hidden) now.value = Date.now();
  }, 1000);
}
