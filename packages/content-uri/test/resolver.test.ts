import { describe, expect, test, vi } from "vitest";
import { createResolver, withAppendedId } from "../src/index.js";
import { expectError } from "./support.js";

/** A provider as an app would write one, with no transactions. */
function createListProvider(authority = "a") {
  const rows = [];
  return {
    authority,
    *query(uri, _options, { caller }) {
      for (const row of rows) yield { ...row, uri: String(uri), caller };
    },
    insert(uri, values, _options, context) {
      if (values.bad) throw new RangeError("bad row");
      const id = rows.push(values);
      context.notifyChange(withAppendedId(uri, id), { kind: "insert" });
      return { uri: withAppendedId(uri, id), id, count: 1 };
    },
    getType: () => "text/plain",
    close: vi.fn(),
  };
}

describe("providers", () => {
  test("are found by authority, without the user id", () => {
    const resolver = createResolver({ providers: [createListProvider(), createListProvider("b")] });
    expect(resolver.bulkInsert("content://10@a/n", [{ x: 1 }, { x: 2 }])).toBe(2);
    const cursor = resolver.query("content://0@a/n?k=1");
    expect(cursor.first()).toEqual({ x: 1, uri: "content://a/n?k=1", caller: null });
    expect([cursor.count(), cursor.toArray().length, [...cursor].length]).toEqual([2, 2, 2]);
    expect(resolver.query("content://b/n").first()).toBeNull();
    expect([resolver.getType("content://a/n"), resolver.getType("content://c/n")]).toEqual([
      "text/plain",
      null,
    ]);
  });

  test("misuse is named", () => {
    const resolver = createResolver({ providers: [createListProvider()] });
    expectError(() => resolver.query("content://c"), "unknown-authority", /Registered: a/);
    expectError(() => resolver.insert("content://c", {}), "unknown-authority");
    expectError(() => resolver.query("file:///a"), "invalid-uri");
    expectError(() => resolver.delete("content://a"), "unsupported-operation", /delete/);
    expectError(() => resolver.delete("content://a", { where: { x: 1 } }), "invalid-argument", /"where"/);
    expectError(
      () => resolver.applyBatch([{ type: "insert", uri: "content://a", values: {} }]),
      "unsupported-operation",
    );
    expectError(() => resolver.bulkInsert("content://a", (async function* () {})()), "invalid-argument");
    expectError(() => resolver.register(createListProvider()), "duplicate-authority");
    expectError(() => resolver.register(createListProvider("content://b")), "invalid-argument");
  });

  test("close reaches those still registered", () => {
    const [kept, removed] = [createListProvider(), createListProvider("b")];
    const resolver = createResolver({ providers: [kept] });
    resolver.register(removed)();
    resolver.close();
    resolver.close();
    expect([kept.close.mock.calls.length, removed.close.mock.calls.length]).toEqual([1, 0]);
    expectError(() => resolver.query("content://a"), "closed");
  });

  test("one without transactions still announces what it wrote before failing", () => {
    const resolver = createResolver({ providers: [createListProvider()] });
    const observer = vi.fn();
    resolver.observe("content://a", observer);
    expect(() => resolver.bulkInsert("content://a/n", [{}, { bad: true }])).toThrow("bad row");
    expect(observer.mock.calls[0][0].uris.map(String)).toEqual(["content://a/n/1"]);
  });
});

describe("observers", () => {
  test.each([
    ["an ancestor", "content://a/n", [false, true, true]],
    ["the same URI", "content://0@a//n/%31?x#y", [true, true, false]],
    ["a descendant", "content://a/n/1/x", [true, true, false]],
    ["a sibling", "content://a/n/10", [false, false, false]],
    ["another authority", "content://b/n/1", [false, false, false]],
  ])("registered on %s follow Android's table", (_, uri, expected) => {
    const isCalled = (descendants, skipDescendants) => {
      const resolver = createResolver();
      const observer = vi.fn();
      resolver.observe(uri, observer, { descendants });
      resolver.notifyChange("content://a/n/1", { skipDescendants });
      return observer.mock.calls.length === 1;
    };
    expect([isCalled(false, false), isCalled(true, false), isCalled(true, true)]).toEqual(expected);
    expect(isCalled(false, true)).toBe(expected[0]);
  });

  test("get several URIs as one change, and their own only on request", () => {
    const resolver = createResolver();
    const [quiet, eager] = [vi.fn(), vi.fn()];
    resolver.observe("content://a", quiet);
    resolver.observe("content://a", eager, { selfNotifications: true });
    resolver.notifyChange(["content://a/1", "content://b/1", "content://a/2"], {
      observer: quiet,
      kind: "update",
      syncToNetwork: true,
    });
    expect(quiet).not.toHaveBeenCalled();
    resolver.notifyChange("content://a/3", { observer: eager });
    expect(JSON.parse(JSON.stringify(eager.mock.calls.flat()))).toEqual([
      { uris: ["content://a/1", "content://a/2"], kinds: ["update"], syncToNetwork: true, selfChange: false },
      { uris: ["content://a/3"], kinds: [], syncToNetwork: false, selfChange: true },
    ]);
  });

  test("hear changes in order when one of them notifies, and stop when removed", () => {
    const resolver = createResolver();
    const heard = [];
    const stopFirst = resolver.observe("content://a/n", () => {
      stopFirst();
      stopThird();
      resolver.notifyChange("content://a/n/2");
    });
    resolver.observe("content://a/n", ({ uris }) => heard.push(uris[0].lastPathSegment));
    const stopThird = resolver.observe("content://a/n", () => heard.push("third"));
    resolver.notifyChange("content://a/n/1");
    expect(heard).toEqual(["1", "2"]);
  });

  test("that throw disturb neither the writer nor each other", async () => {
    const errors = [];
    const resolver = createResolver({
      providers: [createListProvider()],
      onObserverError: (error) => errors.push(error),
    });
    resolver.observe("content://a", () => JSON.parse("{"));
    resolver.observe("content://a", async () => JSON.parse("{"));
    expect(resolver.insert("content://a/n", {}).id).toBe(1);
    await expect.poll(() => errors.length).toBe(2);
  });
});

describe("permissions", () => {
  function setUp() {
    const resolver = createResolver();
    const unregister = resolver.register(createListProvider(), {
      readPermission: "READ",
      writePermission: "WRITE",
    });
    const guest = resolver.createClient("guest");
    const allowed = (access, paths) =>
      paths.filter((path) => guest.checkUriPermission(`content://a/${path}`, access));
    return { resolver, guest, allowed, unregister };
  }

  test("reading and writing are separate, and a provider that names none is private", () => {
    const { resolver } = setUp();
    const reader = resolver.createClient("reader", { permissions: ["READ"] });
    const writer = resolver.createClient("writer", { permissions: ["WRITE"] });
    writer.insert("content://a/n", {});
    expect(reader.query("content://a/n").first().caller).toBe("reader");
    for (const write of ["insert", "update", "delete", "notifyChange"]) {
      expectError(() => reader[write]("content://a/n", {}), "permission-denied", /"WRITE" or a write grant/);
    }
    expectError(() => reader.bulkInsert("content://a/n", []), "permission-denied");
    expectError(() => writer.query("content://a/n"), "permission-denied");
    expectError(() => writer.observe("content://a/n", () => {}), "permission-denied");
    resolver.register(createListProvider("b"));
    expectError(() => reader.query("content://b"), "permission-denied");
  });

  test("a grant covers one URI, or whole segments below it, for one client", () => {
    const { resolver, allowed } = setUp();
    resolver.grantUriPermission("content://a/n/1", "guest");
    resolver.grantUriPermission("content://a/m/1", "guest", { write: true, prefix: true });
    resolver.grantUriPermission("content://a/n/2", "other");
    const paths = ["n", "n/1", "n/1/x", "n/1?all", "n/2", "m/1", "m/1/x", "m/10", "m/1/../2", "m/1/..%2F2"];
    expect(allowed("read", paths)).toEqual(["n/1", "m/1", "m/1/x"]);
    expect(allowed("write", paths)).toEqual(["m/1", "m/1/x"]);
  });

  test("revoking reaches the grants below, and unregistering all", () => {
    const { resolver, allowed, unregister } = setUp();
    for (const path of ["n/1", "m/1"]) resolver.grantUriPermission(`content://a/${path}`, "guest");
    resolver.revokeUriPermission("content://a/m", { client: "other" });
    resolver.revokeUriPermission("content://a/n");
    expect(allowed("read", ["n/1", "m/1"])).toEqual(["m/1"]);
    unregister();
    expect(allowed("read", ["m/1"])).toEqual([]);
  });

  test("an observer hears only what its client may read", () => {
    const { resolver, guest } = setUp();
    const heard = [];
    resolver.grantUriPermission("content://a/n/1", "guest");
    guest.observe("content://a/n/1", ({ uris }) => heard.push(uris[0].path));
    for (const path of ["n/1", "n/1/secret", "n"]) resolver.notifyChange(`content://a/${path}`);
    resolver.revokeUriPermission("content://a");
    resolver.notifyChange("content://a/n/1");
    expect(heard).toEqual(["/n/1", "/n"]);
  });
});
