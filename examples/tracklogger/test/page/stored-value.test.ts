import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { formats } from "../../page/src/storage/formats.js";
import { createStoredValue } from "../../page/src/storage/stored-value.js";

function open(name, items: Record<string, string>, { initial = null, isFull = false } = {}) {
  const problems = [];
  const storage = {
    getItem: (key) => items[key] ?? null,
    setItem(key, text) {
      if (isFull) throw new DOMException("Full", "QuotaExceededError");
      items[key] = text;
    },
  };
  const onProblem = (message) => problems.push(message);
  return { ...createStoredValue(name, { schema: formats[name], initial, storage, onProblem }), problems };
}

const sample = JSON.parse(
  readFileSync(new URL("fixtures/formats/local-storage-1.json", import.meta.url), "utf8"),
);

test.each(Object.keys(formats))("opens version 1 of %s whole", (name) => {
  const saved = sample[`tracklogger.${name}`];
  const { value, problems } = open(name, { [name]: JSON.stringify(saved) });
  expect(value.value).toEqual(saved.value);
  expect(problems).toEqual([]);
});

test("writes a change with its version, and nothing before one", () => {
  const items = {};
  const { value } = open("base", items, { initial: "offline" });
  expect(items).toEqual({});
  value.value = "street";
  expect(items).toEqual({ base: '{"version":1,"value":"street"}' });
});

test("never overwrites what a newer version saved", () => {
  const items = { base: '{"version":2,"value":{"name":"relief"}}' };
  const { value, problems } = open("base", items, { initial: "offline" });
  expect(value.value).toBe("offline");
  value.value = "street";
  expect(items).toEqual({ base: '{"version":2,"value":{"name":"relief"}}' });
  expect(problems).toEqual([expect.stringContaining("A newer Tracklogger")]);
});

test.each([
  "",
  "null",
  '{"version":1,"val',
  '"street"',
  '{"value":"street"}',
  '{"version":1,"value":"moon"}',
])("keeps a copy of the damaged %j, and says so once", (text) => {
  const items = { base: text };
  const { value, problems } = open("base", items, { initial: "offline" });
  expect(value.value).toBe("offline");
  expect(items["base.damaged"]).toBe(text);
  expect(problems).toEqual([expect.stringContaining("damaged")]);
  expect(open("base", items).problems).toEqual([]);
});

test("goes on in memory while storage is full, and says so once", () => {
  const { value, problems } = open("base", {}, { initial: "offline", isFull: true });
  value.value = "street";
  value.value = "satellite";
  expect(value.value).toBe("satellite");
  expect(problems).toEqual([expect.stringContaining("full")]);
});

test("takes over another tab's change without writing it back", () => {
  const items = {};
  const { value, reload } = open("base", items, { initial: "offline" });
  items.base = '{ "version": 1, "value": "street" }';
  reload();
  expect(value.value).toBe("street");
  expect(items.base).toBe('{ "version": 1, "value": "street" }');
});
