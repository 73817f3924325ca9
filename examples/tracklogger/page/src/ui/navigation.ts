import type { Position } from "@ediza/location";
import { batch, signal } from "@preact/signals";
import type { NewPlace } from "../service/types.js";

export type Tab = "tracks" | "places" | "layers" | "gps";

/** What the panel can show in place of a tab's list. */
export type Screen =
  | { kind: "track"; id: number; zoom?: boolean }
  | { kind: "place"; id: number }
  | { kind: "edit-place"; id?: number; place: NewPlace }
  | { kind: "spot"; position: Position; name?: string }
  | { kind: "search"; query: string }
  | { kind: "wms" };

export const tab = signal<Tab>("tracks");
export const screen = signal<Screen | undefined>(undefined);
/** On a phone the panel is a sheet, which starts closed. */
export const sheetOpen = signal(false);

/** Who gets the focus back: an element that outlives the screen, or the id of a row that will be drawn again. */
let opener: Element | null = null;

export function openTab(name: Tab): void {
  batch(() => {
    tab.value = name;
    screen.value = undefined;
    sheetOpen.value = true;
  });
}

export function open(next: Screen): void {
  if (!screen.value) opener = document.activeElement;
  batch(() => {
    if (next.kind === "track") tab.value = "tracks";
    if (next.kind === "place" || next.kind === "edit-place") tab.value = "places";
    screen.value = next;
    sheetOpen.value = true;
  });
}

export function closeSheet(): void {
  batch(() => {
    screen.value = undefined;
    sheetOpen.value = false;
  });
}

export function goBack(): void {
  const current = screen.value;
  if (current?.kind === "edit-place" && current.id !== undefined) {
    screen.value = { kind: "place", id: current.id };
    return;
  }
  // A card that came from a tap on the map gives the map its room back.
  if (!current || opener?.id === "map") sheetOpen.value = false;
  screen.value = undefined;
  if (!current) return;
  requestAnimationFrame(() => {
    if (screen.value) return;
    const again = opener?.isConnected ? opener : document.getElementById(opener?.id ?? "");
    const target = again === document.body ? null : (again as HTMLElement | null);
    (target ?? document.getElementById(`tab-${tab.value}`))?.focus();
  });
}
