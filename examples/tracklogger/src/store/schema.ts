import type { SqliteDeclaration, SqliteRow } from "@ediza/content-uri/sqlite";

const trackId = { type: "integer", references: "tracks", onDelete: "cascade" } as const;

/** Raise `version` with every change, and add a sample of the new version to test/fixtures/formats. */
export const schema = {
  authority: "org.ediza.tracklogger",
  version: 1,
  tables: {
    tracks: {
      columns: {
        kind: "text",
        labels: "json",
        /** The user's name for it. The original stays in `labels`, so that its file is still recognised. */
        title: "text?",
        /** The import that it came from. */
        origin: "json?",
        /** Null once it is whole. Until then its import's id, and afterwards 0 while it waits to be deleted. */
        hiddenBy: "integer?",
        device: "text?",
        /** Its device's positions after this time belong to a later track. */
        finishedAt: "real?",
        latest: "json?",
        /** Counts changes, so that observers can tell which tracks have any. */
        revision: { type: "integer", default: 0 },
        points: { type: "integer", default: 0 },
        distance: { type: "real", default: 0 },
        bbox: "json?",
        startTime: "real?",
        endTime: "real?",
      },
      indexes: [["device"], ["hiddenBy"]],
    },
    points: {
      columns: {
        trackId,
        /** The order in the track: a device's time, or the place in a file, whose times may be missing or run back. */
        sequence: "integer",
        startsSegment: "boolean",
        latitude: "real",
        longitude: "real",
        time: "real?",
        altitude: "real?",
        speed: "real?",
        bearing: "real?",
        accuracy: "real?",
        /** Every other field of a point of @ediza/track. */
        more: "json?",
      },
      unique: [["trackId", "sequence", "latitude", "longitude"]],
    },
    /** A track's line in runs of points, ready to draw at any scale. A run ends where the next begins. */
    pieces: {
      columns: { trackId, firstSequence: "integer", distance: "real", shape: "blob" },
      unique: [["trackId", "firstSequence"]],
    },
    places: { columns: { point: "json", radius: "real?", origin: "json?" } },
    alerts: {
      columns: {
        placeId: { type: "integer", references: "places", onDelete: "cascade" },
        device: "text",
        kind: "text",
        time: "real",
      },
      indexes: [["placeId", "device"]],
    },
    /** Imports under way. One that has been silent for long is taken to have died. */
    imports: { columns: { touchedAt: "integer" } },
    settings: { columns: { key: "text", value: "json" }, unique: [["key"]] },
  },
  views: {
    commits: {
      sql: "SELECT data_version AS byOthers FROM pragma_data_version",
      columns: { byOthers: "integer" },
    },
  },
  routes: {
    tracks: "tracks",
    "tracks/:id": "tracks",
    "points/:trackId": "points",
    "pieces/:trackId": "pieces",
    places: "places",
    "places/:id": "places",
    alerts: "alerts",
    imports: "imports",
    "imports/:id": "imports",
    settings: "settings",
    commits: "commits",
  },
} as const satisfies SqliteDeclaration;

export type Row<Table extends keyof typeof schema.tables> = SqliteRow<typeof schema, Table>;
