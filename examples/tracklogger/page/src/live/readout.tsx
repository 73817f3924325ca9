import { formatPosition } from "@ediza/location";
import { now, units } from "../ui/display.js";
import { Figure } from "../ui/parts.js";
import { compassPoint, dateAndTimeOf, duration, inWords } from "../ui/units.js";
import { current, deviceLabel, isFresh, type Sighting, sightings } from "./positions.js";

const DAY_MS = 86_400_000;

export function ageInWords(sighting: Sighting): string {
  const ageMs = now.value - sighting.heardAt;
  if (ageMs < 10_000) return "now";
  return ageMs < DAY_MS ? `${inWords(duration(ageMs))} ago` : dateAndTimeOf(sighting.fix.time);
}

/** The figures that a walker glances at. */
export function Readout() {
  const sighting = current.value;
  const { speed, altitude, bearing, accuracy } = sighting?.fix ?? {};
  const { height, speed: pace } = units.value;
  const spread = accuracy === undefined ? undefined : height(accuracy);
  const heading =
    bearing === undefined
      ? undefined
      : { value: `${Math.round(bearing) % 360}°`, unit: compassPoint(bearing) };
  return (
    <section class="readout" aria-label="Position" data-stale={!sighting || !isFresh(sighting)}>
      <dl class="figures">
        <Figure label="Speed" quantity={speed === undefined ? undefined : pace(speed)} />
        <Figure label="Altitude" quantity={altitude === undefined ? undefined : height(altitude)} />
        <Figure label="Heading" quantity={heading} />
        <Figure label="Accuracy" quantity={spread && { ...spread, value: `±${spread.value}` }} />
      </dl>
      <p class="hint">
        {sighting
          ? [
              formatPosition(sighting.fix),
              sightings.value.size > 1 && deviceLabel(sighting.device),
              ageInWords(sighting),
            ]
              .filter(Boolean)
              .join(" · ")
          : "No position yet"}
      </p>
    </section>
  );
}
