import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { matchProviders, selectProvider } from "../src/index.js";
import { failure } from "./rig.js";
import { oracle } from "./selection-oracle.js";

function combinations(choices) {
  return Object.entries(choices).reduce(
    (all, [key, values]) =>
      all.flatMap((partial) => values.map((value) => Object.assign({}, partial, { [key]: value }))),
    [{}],
  );
}

const both = [false, true];
const capabilities = { altitude: both, speed: both, bearing: both };
const usable = combinations({
  accuracy: ["fine", "coarse"],
  power: ["low", "medium", "high"],
  ...capabilities,
});
const kinds = usable.flatMap((kind) =>
  combinations({ cost: both, enabled: both }).map((terms) => ({ ...kind, ...terms })),
);
const allCriteria = combinations({
  accuracy: [undefined, "fine", "coarse"],
  power: [undefined, "low", "medium", "high"],
  ...capabilities,
  costAllowed: both,
});
const allOptions = combinations({ ranking: ["accuracy", "power"], includeDisabled: both });
const named = (list) => list.map((kind, index) => ({ name: `p${index}`, ...kind }));

/** Compares as text, because `expect` would take most of the time. */
function agree(providers, criteria, options) {
  const { provider, relaxed, rejected } = selectProvider(providers, criteria, options);
  const actual = {
    winner: provider?.name ?? null,
    relaxed: relaxed.map(({ criterion }) => criterion),
    rejected: rejected.map(({ name, reasons }) => [name, reasons]),
  };
  const expected = oracle(providers, criteria, options);
  if (JSON.stringify(actual) !== JSON.stringify(expected)) {
    expect(actual, JSON.stringify({ providers, criteria, options })).toEqual(expected);
  }
}

describe("against the oracle", () => {
  it("agrees on every provider, all criteria and all options", () => {
    expect([kinds.length, allCriteria.length]).toEqual([192, 192]);
    for (const kind of kinds) {
      const providers = named([kind]);
      for (const criteria of allCriteria)
        for (const options of allOptions) agree(providers, criteria, options);
    }
  });

  it.each(["accuracy", "power"])(
    "agrees on every pair of usable providers and all criteria, ranked by %s",
    (ranking) => {
      const free = allCriteria.filter(({ costAllowed }) => !costAllowed);
      expect([usable.length, free.length]).toEqual([48, 96]);
      for (const first of usable) {
        for (const second of usable) {
          const providers = named([first, second]);
          for (const criteria of free) agree(providers, criteria, { ranking });
        }
      }
    },
  );

  it("agrees on lists of any providers", () => {
    const list = fc.array(fc.constantFrom(...kinds), { maxLength: 9 }).map(named);
    fc.assert(fc.property(list, fc.constantFrom(...allCriteria), fc.constantFrom(...allOptions), agree), {
      seed: 2,
      numRuns: 20_000,
    });
  });
});

describe("worked cases", () => {
  const gps = Object.freeze({ name: "gps", accuracy: "fine", power: "high" });
  const network = Object.freeze({ name: "network", accuracy: "coarse", power: "low" });

  it.each([
    ["empty criteria", [network, gps], {}, "gps"],
    ["fine and low", [network, gps], { accuracy: "fine", power: "low" }, "gps"],
    ["only a paid provider", [{ ...gps, cost: true }], {}, undefined],
    [
      "bearing dropped before speed",
      [
        { ...gps, bearing: true },
        { ...gps, name: "B", speed: true },
      ],
      { speed: true, bearing: true },
      "B",
    ],
    [
      "accuracy loosened before bearing",
      [gps, { ...network, bearing: true }],
      { accuracy: "fine", bearing: true },
      "network",
    ],
    ["no providers", [], { power: "low" }, undefined],
    ["nulls from JSON", [network, gps], { accuracy: null, power: null, speed: null }, "gps"],
  ])("%s", (_, providers, criteria, winner) => {
    expect(selectProvider(Object.freeze(providers), Object.freeze(criteria)).provider?.name).toBe(winner);
  });

  it("returns the provider it was given, and ranks by power on request", () => {
    expect(selectProvider([gps, network], {}, { ranking: "power" }).provider).toBe(network);
  });

  it("tells each step and each loss in words", () => {
    const { relaxed, rejected } = selectProvider([network, { ...gps, cost: true, enabled: false }], {
      accuracy: "fine",
      power: "medium",
      speed: true,
    });
    expect(relaxed).toEqual([
      { criterion: "power", from: "medium", to: "high", message: "power loosened from medium to high" },
      { criterion: "power", from: "high", to: null, message: "power requirement dropped" },
      { criterion: "accuracy", from: "fine", to: "coarse", message: "accuracy loosened from fine to coarse" },
      { criterion: "accuracy", from: "coarse", to: null, message: "accuracy requirement dropped" },
      { criterion: "speed", from: true, to: null, message: "speed requirement dropped" },
    ]);
    expect(rejected).toEqual([
      { name: "gps", reasons: ["disabled", "cost"], message: "gps is disabled and costs money" },
    ]);
  });

  it("lists matches best first and loosens nothing", () => {
    expect(matchProviders([network, gps])).toEqual([gps, network]);
    expect(matchProviders([network, gps], { accuracy: "fine", power: "low" })).toEqual([]);
  });

  it.each([
    [[gps], { accuracy: "high" }, 'criteria.accuracy must be "fine" or "coarse", not "high"'],
    [[gps], { costAllowed: "false" }, "criteria.costAllowed must be true or false"],
    [[{ ...gps, power: 3 }], {}, 'power of provider "gps" must be'],
    [[{ ...gps, cost: "no" }], {}, 'cost of provider "gps" must be'],
    [[{}], {}, "name must be a non-empty string"],
    [gps, {}, "providers must be an array"],
  ])("names bad input (%#)", (providers, criteria, message) => {
    expect(() => selectProvider(providers, criteria)).toThrow(failure("invalid-argument", message));
  });
});
