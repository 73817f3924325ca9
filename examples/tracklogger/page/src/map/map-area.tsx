import { Locate, LocateFixed, Minus, Moon, Plus, Sun } from "lucide-preact";
import { baseCredits } from "../base/base-layers.js";
import { toggleFollow } from "../live/follow.js";
import { SearchBox } from "../places/search.js";
import { night, toggleNight } from "../ui/display.js";
import { NoticeStack } from "../ui/notice-stack.js";
import { IconButton } from "../ui/parts.js";
import { overlayCredits } from "../wms/overlay-layers.js";
import { following, zoomBy } from "./camera.js";

export interface Credit {
  text: string;
  url?: string;
}

/** Never collapsed: the layers' licences ask for it. A WMS server's link counts only if it leads to the web. */
function Credits() {
  const credits = new Map(
    [...baseCredits.value, ...overlayCredits.value].map(({ text, url }) => [text, url]),
  );
  return (
    <ul class="credits" aria-label="Map credits">
      {[...credits].map(([text, url]) => (
        <li key={text}>
          {url && /^https?:\/\//i.test(url) ? (
            <a href={url} target="_blank" rel="noopener noreferrer">
              {text}
            </a>
          ) : (
            text
          )}
        </li>
      ))}
    </ul>
  );
}

function MapButtons() {
  return (
    <div class="map-buttons">
      <IconButton
        icon={night.value ? Sun : Moon}
        label="Night mode"
        aria-pressed={night.value}
        aria-keyshortcuts="n"
        onClick={toggleNight}
      />
      <IconButton
        icon={following.value ? LocateFixed : Locate}
        label="Follow position"
        aria-pressed={following.value}
        aria-keyshortcuts="f"
        onClick={toggleFollow}
      />
      <div class="zoom-buttons">
        <IconButton icon={Plus} label="Zoom in" onClick={() => zoomBy(1)} />
        <IconButton icon={Minus} label="Zoom out" onClick={() => zoomBy(-1)} />
      </div>
    </div>
  );
}

export function MapArea() {
  return (
    <main class="map-area">
      <SearchBox />
      {/* biome-ignore lint/a11y/noNoninteractiveTabindex: the map takes the arrow keys, plus, minus and Enter */}
      <div id="map" role="application" tabIndex={0} aria-label="Map" aria-describedby="map-keys" />
      <p id="map-keys">Arrows move, + and − zoom, Enter picks the centre</p>
      <div id="overview" aria-hidden />
      <MapButtons />
      <div class="map-foot">
        <NoticeStack />
        <Credits />
      </div>
    </main>
  );
}
