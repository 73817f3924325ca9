import type { Criteria } from "@ediza/location";
import type { Settings } from "../service/types.js";
import { units } from "../ui/display.js";
import { Section, Select } from "../ui/parts.js";
import { duration, inWords } from "../ui/units.js";
import { changeSettings } from "./service-state.js";

const ACCURACIES = [
  [undefined, "Any"],
  ["coarse", "Coarse or better"],
  ["fine", "Fine"],
] as const;

const POWERS = [
  [undefined, "Any"],
  ["low", "Low"],
  ["medium", "Up to medium"],
  ["high", "Up to high"],
] as const;

const FLAGS = [
  ["altitude", "Needs altitude"],
  ["speed", "Needs speed"],
  ["bearing", "Needs bearing"],
  ["costAllowed", "May cost money"],
] as const;

const SECONDS = [0, 1, 2, 5, 10, 30, 60, 300, 600, 1800];
const METRES = [0, 2, 5, 10, 25, 50, 100, 500, 1000];

/** The usual steps, and the stored value if something else has set it to another. */
function steps(usual: number[], stored: number, name: (value: number) => string) {
  return [...new Set([...usual, stored])]
    .sort((a, b) => a - b)
    .map((value) => [value, value ? name(value) : "None"] as const);
}

export function CriteriaForm({ settings: { criteria, minTimeMs, minDistance } }: { settings: Settings }) {
  const change = (changes: Criteria) => changeSettings({ criteria: { ...criteria, ...changes } });
  const intervals = SECONDS.map((seconds) => seconds * 1000);
  return (
    <Section title="Criteria">
      <div class="pair">
        <Select
          label="Accuracy"
          value={criteria.accuracy}
          options={ACCURACIES}
          onChange={(accuracy) => change({ accuracy })}
        />
        <Select
          label="Power"
          value={criteria.power}
          options={POWERS}
          onChange={(power) => change({ power })}
        />
        <Select
          label="Minimum time"
          value={minTimeMs}
          options={steps(intervals, minTimeMs, (ms) => (ms % 1000 ? `${ms} ms` : inWords(duration(ms))))}
          onChange={(chosen) => changeSettings({ minTimeMs: chosen })}
        />
        <Select
          label="Minimum distance"
          value={minDistance}
          options={steps(METRES, minDistance, (metres) => inWords(units.value.distance(metres)))}
          onChange={(chosen) => changeSettings({ minDistance: chosen })}
        />
      </div>
      <div class="pair tight">
        {FLAGS.map(([flag, label]) => (
          <label key={flag} class="check">
            <input
              type="checkbox"
              checked={criteria[flag] ?? false}
              onChange={(event) => change({ [flag]: event.currentTarget.checked })}
            />
            {label}
          </label>
        ))}
      </div>
    </Section>
  );
}
