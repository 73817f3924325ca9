import { execFileSync, spawn } from "node:child_process";
import { once } from "node:events";
import { fileURLToPath } from "node:url";
import { expect, onTestFinished, test } from "vitest";
import { requirePeer } from "../../../../test/support/peers.js";
import { hikes, temporaryFile } from "../sqlite/hikes.js";

const script = fileURLToPath(new URL("../fixtures/writer.mjs", import.meta.url));

function startWriter(file, name, shellPrelude = "") {
  const declaration = JSON.stringify({ ...hikes, timeoutMs: 60_000 });
  const child = spawn("sh", [
    "-c",
    `${shellPrelude} exec "$@"`,
    "sh",
    process.execPath,
    script,
    file,
    declaration,
    name,
  ]);
  onTestFinished(() => void child.kill("SIGKILL"));
  const writer = { child, output: "", errors: "", closed: once(child, "close") };
  child.stdout.on("data", (chunk) => (writer.output += chunk));
  child.stderr.on("data", (chunk) => (writer.errors += chunk));
  return writer;
}

const acknowledged = ({ output }) => output.split("\n").slice(0, -1);

/** Asks the sqlite3 program, which shares no code with the provider or its driver. */
function expectWholeBatches(file, names) {
  const ask = (sql) =>
    execFileSync(requirePeer("sqlite3"), [file, sql], { encoding: "utf8" }).trim().split("\n");
  expect(ask("PRAGMA integrity_check")).toEqual(["ok"]);
  expect(ask("SELECT DISTINCT (SELECT count(*) FROM points WHERE trackId = tracks.id) FROM tracks")).toEqual([
    "10",
  ]);
  const stored = new Set(ask("SELECT name FROM tracks"));
  expect(names.filter((name) => !stored.has(name))).toEqual([]);
}

test("processes that create one file together, and are killed, lose no acknowledged batch", async () => {
  const file = temporaryFile();
  const writers = ["a", "b", "c"].map((name) => startWriter(file, name));
  const isDone = (writer) => writer.errors !== "" || acknowledged(writer).length >= 20;
  await expect.poll(() => writers.every(isDone), { timeout: 120_000 }).toBe(true);
  for (const { child } of writers) child.kill("SIGKILL");
  await Promise.all(writers.map(({ closed }) => closed));
  expect(writers.map(({ errors }) => errors)).toEqual(["", "", ""]);
  expectWholeBatches(file, writers.flatMap(acknowledged));
});

test("when the system refuses a write, the error says so and every acknowledged batch is whole", async () => {
  const file = temporaryFile();
  const writer = startWriter(file, "a", "ulimit -f 600;");
  await writer.closed;
  expect(writer.errors).toMatch(/^(disk-full|database-error): .*space/);
  expectWholeBatches(file, acknowledged(writer));
});
