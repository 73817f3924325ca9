import { mkdirSync } from "node:fs";
import { dirname, resolve } from "node:path";
import { createResolver } from "@ediza/content-uri";
import { createSqliteProvider } from "@ediza/content-uri/sqlite";
import type { Fix } from "@ediza/location";
import type { Frame, ShootPlan } from "@ediza/motor";
import Database from "libsql";
import { HyperlapseError } from "../failure.js";

const declaration = {
  authority: "ediza.hyperlapse",
  version: 1,
  tables: {
    shoots: {
      columns: {
        startedAt: "integer",
        rig: "json",
        request: "json",
        /** Null for a simulated shoot. */
        port: "text?",
        /** `running` also remains when the program was killed. */
        state: "text",
        cause: "text?",
        message: "text?",
        /** Where the carriage was left. Null when that is not known. */
        position: "real?",
      },
    },
    frames: {
      columns: {
        shootId: { type: "integer", references: "shoots", onDelete: "cascade" },
        frame: "integer",
        time: "integer",
        position: "real",
        volts: "real?",
        latitude: "real?",
        longitude: "real?",
        altitude: "real?",
        accuracy: "real?",
        file: "text?",
      },
      unique: [["shootId", "frame"]],
    },
  },
  routes: { shoots: "shoots", "shoots/:id": "shoots", "shoots/:shootId/frames": "frames" },
} as const;

export type ShootEnd =
  | { state: "complete"; position: number | undefined }
  | { state: "stopped"; position: number | undefined; cause: string; message: string };

function openDatabase(path: string) {
  try {
    mkdirSync(dirname(path), { recursive: true });
    return new Database(path);
  } catch (cause) {
    const message = `${path} cannot be opened for writing. Check that it is a file in a folder that you may write to.`;
    throw new HyperlapseError("cannot-open-log", message, { cause });
  }
}

function openProvider(file: string) {
  // An absolute path, since libsql takes a name such as "https://…" for a server.
  const database = openDatabase(resolve(file));
  try {
    return createSqliteProvider(database, declaration);
  } catch (cause) {
    if (database.open) database.close();
    const message = `${file} cannot serve as the shoot log. ${(cause as Error).message}`;
    throw new HyperlapseError("cannot-open-log", message, { cause });
  }
}

/** The shoot database. Each write is on disk when it returns, so a loss of power costs no frame. */
export function openShootLog(file: string) {
  const provider = openProvider(file);
  const resolver = createResolver({ providers: [provider] });
  const shootUri = (id: number) => provider.uri("shoots/:id", { id });
  const framesUri = (shootId: number) => provider.uri("shoots/:shootId/frames", { shootId });

  return {
    framesUri,
    begin({ rig, request }: ShootPlan, { startedAt, port }: { startedAt: number; port: string | undefined }) {
      const values = { startedAt: Math.round(startedAt), rig, request, port: port ?? null, state: "running" };
      return resolver.insert(provider.uri("shoots"), JSON.parse(JSON.stringify(values))).id;
    },
    /** Forgets where the carriage was left, since it is about to move. */
    markRunning(id: number) {
      resolver.update(shootUri(id), { state: "running", cause: null, message: null, position: null });
    },
    addFrame(id: number, { index, time, position, volts, file }: Frame, fix: Fix | undefined) {
      resolver.insert(framesUri(id), {
        frame: index + 1,
        time: Math.round(time),
        position,
        volts: volts ?? null,
        latitude: fix?.latitude ?? null,
        longitude: fix?.longitude ?? null,
        altitude: fix?.altitude ?? null,
        accuracy: fix?.accuracy ?? null,
        file: file ?? null,
      });
    },
    end(id: number, end: ShootEnd) {
      resolver.update(shootUri(id), { ...end, position: end.position ?? null });
    },
    /** The shoot with this id, or else the newest. */
    shoot: (id?: number) =>
      resolver
        .query(id === undefined ? provider.uri("shoots") : shootUri(id), { sortOrder: "id desc" })
        .first(),
    frames: (id: number) => resolver.query(framesUri(id), { sortOrder: "frame" }).toArray(),
    lastFrame: (id: number) => resolver.query(framesUri(id), { sortOrder: "frame desc" }).first(),
    close: () => resolver.close(),
  };
}

export type ShootLog = ReturnType<typeof openShootLog>;
