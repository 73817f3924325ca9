import { checkChoice, checkFinite, checkFlag, checkPositive, invalidArgument } from "../check.js";
import { timerUntil } from "../clock.js";
import { LocationError } from "../error.js";
import { cleanFix, type Fix } from "../fix.js";
import {
  checkProviderOptions,
  type Provider,
  type ProviderOptions,
  RECEIVER,
  withDefaults,
} from "./provider.js";

/** Fixes, or a document of the shape that `readTrack` of `@ediza/track` returns. */
export type Recording = Iterable<Fix> | { tracks: readonly { segments: readonly (readonly Fix[])[] }[] };

export interface ReplayProviderOptions extends ProviderOptions {
  /** Recorded seconds per real second. `Infinity` does not wait at all. Default 1. */
  rate?: number;
  /** Starts again after the last fix. Recorded times then go on rising. Default false. */
  loop?: boolean;
  /** `"recorded"`, the default, keeps each fix's time. `"now"` gives it the time at which it is played. */
  times?: "recorded" | "now";
  /** Recorded time between fixes whose times are missing or run backwards. Default 1000. */
  intervalMs?: number;
  /** Recorded pauses are cut to this. Default: they are played in full. */
  maxGapMs?: number;
}

/** A replay that is behind gives others a turn after this many fixes. */
const BATCH = 256;

function pointsOf(recording: Recording): Fix[] {
  if (typeof recording === "object" && recording !== null) {
    if (Symbol.iterator in recording) return [...recording];
    const { tracks } = recording;
    if (Array.isArray(tracks) && tracks.every((track) => Array.isArray(track?.segments)))
      return tracks.flatMap(({ segments }) => segments.flat());
  }
  throw invalidArgument("The recording", "a list of fixes or a document with tracks", recording);
}

function fixesOf(recording: Recording): Fix[] {
  const fixes = pointsOf(recording);
  if (fixes.length === 0) throw new LocationError("invalid-argument", "The recording holds no track points.");
  return fixes.map((fix, index) => cleanFix(`Fix ${index}`, fix));
}

/**
 * Plays a track. It pauses while nobody listens, and after its end the next run starts from the beginning.
 *
 * @example
 * createReplayProvider(readTrack(gpx), { rate: 60, times: "now", loop: true });
 */
export function createReplayProvider(recording: Recording, options: ReplayProviderOptions = {}): Provider {
  checkProviderOptions(options, ["rate", "loop", "times", "intervalMs", "maxGapMs"]);
  checkFlag("loop", options.loop);
  const fixes = fixesOf(recording);
  const rate = checkPositive("rate", options.rate ?? 1);
  const intervalMs = checkFinite("intervalMs", checkPositive("intervalMs", options.intervalMs ?? 1000));
  const maxGapMs = checkPositive("maxGapMs", options.maxGapMs ?? Infinity);
  const times = checkChoice("times", options.times ?? "recorded", ["recorded", "now"]);
  const recorded = fixes.flatMap(({ time }) => time ?? []);
  const lapMs = Math.max(0, (recorded.at(-1) ?? 0) - (recorded[0] ?? 0)) + intervalMs;
  const has = (field: keyof Fix) => fixes.some((fix) => fix[field] !== undefined);
  /** Counts on through the laps. */
  let played = 0;

  function fixAt(count: number): Fix {
    const { time, ...fix } = fixes[count % fixes.length]!;
    if (time === undefined || times === "now") return fix;
    return { ...fix, time: time + Math.floor(count / fixes.length) * lapMs };
  }

  function waitBefore(count: number): number {
    const index = count % fixes.length;
    const gapMs = (fixes[index]!.time ?? Number.NaN) - (fixes[index - 1]?.time ?? Number.NaN);
    return Math.min(gapMs >= 0 ? gapMs : intervalMs, maxGapMs) / rate;
  }

  return {
    ...withDefaults(options, {
      name: "replay",
      ...RECEIVER,
      altitude: has("altitude"),
      speed: has("speed"),
      bearing: has("bearing"),
      silenceMs: Infinity,
    }),
    start({ signal, clock, report, end }) {
      const timer = timerUntil(signal, clock);
      // Each due time follows from the one before, so late timers do not add up.
      let dueAt = clock.now();
      play();

      function play(): void {
        let waitMs = 0;
        for (let count = 0; count < BATCH && waitMs <= 0; count++) {
          const fix = fixAt(played++);
          const finished = played === fixes.length && !options.loop;
          if (finished) played = 0;
          report(fix);
          if (finished) end();
          if (signal.aborted) return;
          const stepMs = waitBefore(played);
          // A clock that was set back must not stall the replay.
          dueAt = Math.min(dueAt, clock.now()) + stepMs;
          waitMs = dueAt - clock.now();
        }
        timer.set(waitMs, play);
      }
    },
  };
}
