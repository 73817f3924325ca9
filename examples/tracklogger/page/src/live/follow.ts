import { effect } from "@preact/signals";
import { centreOn, following, showBox, unplaced, WALKING_ZOOM } from "../map/camera.js";
import { inViewsWorld, map, toCoordinate, view } from "../map/map.js";
import { locating } from "../recorder/recorder.js";
import { tracks } from "../tracks/tracks.js";
import { chosenDevice, current, isFresh, positionsLoaded } from "./positions.js";

/** The next position is the first since following began, so the map may have to come closer. */
let approaching = false;

function keepCentred() {
  const sighting = current.peek();
  if (!sighting || !following.peek()) return;
  if (approaching) {
    approaching = false;
    centreOn(sighting.fix, WALKING_ZOOM);
    return;
  }
  // Setting the centre would cut a zoom short. It is done when the map comes to rest.
  if (view.getAnimating() || view.getInteracting()) return;
  const [x = 0, y = 0] = inViewsWorld(toCoordinate(sighting.fix));
  const [oldX = 0, oldY = 0] = view.getCenter()!;
  if (Math.hypot(x - oldX, y - oldY) >= view.getResolution()!) view.setCenter([x, y]);
}

function follow() {
  approaching = true;
  following.value = true;
  keepCentred();
}

export function followDevice(device: string): void {
  chosenDevice.value = device;
  follow();
}

export function toggleFollow(): void {
  if (following.value) {
    following.value = false;
    locating.value = false;
    return;
  }
  // With no live position from the service, "where am I" is a question for the browser.
  if (!current.value || !isFresh(current.value)) locating.value = true;
  follow();
}

export function startFollowing(): void {
  map.on("moveend", keepCentred);
  current.subscribe((sighting) => {
    if (sighting && unplaced.peek()) follow();
    else keepCentred();
  });
  // A first visit with no position starts at the newest track.
  effect(() => {
    const box = tracks.value?.find(({ bbox }) => bbox)?.bbox;
    if (box && positionsLoaded.value && !current.peek() && unplaced.peek()) showBox(box);
  });
}
