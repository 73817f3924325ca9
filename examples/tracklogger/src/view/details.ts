import { setImmediate } from "node:timers/promises";
import { createTrackMeter } from "@ediza/track";
import { LRUCache } from "lru-cache";
import type { TimeRange, TrackDetails } from "../api.js";
import { isBreak, readPages, toPoint } from "../store/points.js";
import type { Row } from "../store/schema.js";
import type { Store } from "../store/store.js";
import { getTrack, type StoredTrack, summarize } from "../store/tracks.js";
import { createProfile } from "./profile.js";

type Survey = ReturnType<typeof createSurvey>;

/** Measures a track, and later goes on from where it stopped. */
function createSurvey(store: Store, track: StoredTrack, range: TimeRange) {
  const meter = createTrackMeter();
  const profile = createProfile();
  let previous: Row<"points"> | undefined;
  return {
    /** Reads one more page, and says whether there was one. Callers may therefore take turns. */
    advance(): boolean {
      const [page = []] = readPages(store, track, { ...range, after: previous });
      for (const row of page) {
        if (isBreak(track, previous, row)) meter.endSegment();
        const point = toPoint(row);
        const distance = meter.add(point);
        const { altitude, latitude, longitude, time } = point;
        if (altitude !== undefined) profile.add({ distance, altitude, latitude, longitude, time });
        previous = row;
      }
      return page.length > 0;
    },
    result: () => ({ statistics: meter.statistics(), profile: profile.points() }),
  };
}

async function finish(survey: Survey) {
  while (survey.advance()) await setImmediate();
  return survey.result();
}

/** Statistics and profiles. A track that is being recorded costs only its new points. */
export function createDetails(store: Store) {
  const surveys = new LRUCache<number, Survey>({ max: 64 });

  return async (id: number, range: TimeRange): Promise<TrackDetails> => {
    const track = getTrack(store, id);
    const isWhole = (range.from ?? range.to) === undefined;
    const earlier = isWhole ? surveys.get(id) : undefined;
    let result = earlier && (await finish(earlier));
    // Points that arrived late lie behind the survey, which must then start again.
    if (!result || result.statistics.points !== getTrack(store, id).points) {
      const survey = createSurvey(store, track, range);
      if (isWhole) surveys.set(id, survey);
      result = await finish(survey);
    }
    return { track: summarize(getTrack(store, id)), ...result };
  };
}
