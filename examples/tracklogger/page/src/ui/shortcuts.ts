import { toggleFollow } from "../live/follow.js";
import { toggleNight } from "./display.js";
import { goBack } from "./navigation.js";

const SHORTCUTS: Record<string, () => void> = {
  "/": () => document.getElementById("search")?.focus(),
  m: () => document.getElementById("map")?.focus(),
  f: toggleFollow,
  n: toggleNight,
};

const TAKES_TEXT = "textarea, select, input:not([type=checkbox], [type=radio], [type=range])";

export function startShortcuts(): void {
  addEventListener("keydown", (event) => {
    if (event.ctrlKey || event.metaKey || event.altKey || event.isComposing || event.defaultPrevented) return;
    const typing = event.target instanceof Element && event.target.matches(TAKES_TEXT);
    const action = event.key === "Escape" ? goBack : typing ? undefined : SHORTCUTS[event.key];
    if (!action) return;
    event.preventDefault();
    action();
  });
}
