/**
 * The selection rule by another road. Nothing is loosened step by step: each provider gets the number of the first
 * rung of the ladder on which it matches, by arithmetic, and one score orders the rest.
 */
const POWER = { low: 1, medium: 2, high: 3 };
const ACCURACY = { fine: 1, coarse: 2 };

export function oracle(providers, criteria, { ranking = "accuracy", includeDisabled = false } = {}) {
  const power = POWER[criteria.power] ?? 4;
  const accuracy = ACCURACY[criteria.accuracy] ?? 3;
  const ladder = [
    ...Array(4 - power).fill("power"),
    ...Array(3 - accuracy).fill("accuracy"),
    ...["bearing", "speed", "altitude"].filter((name) => criteria[name]),
  ];
  const needs = providers.map((provider) => ({
    disabled: provider.enabled === false && !includeDisabled ? Infinity : 0,
    cost: provider.cost && !criteria.costAllowed ? Infinity : 0,
    accuracy: ACCURACY[provider.accuracy] > accuracy ? 4 - power + 1 : 0,
    power: Math.max(0, POWER[provider.power] - power),
    altitude: provider.altitude ? 0 : ladder.indexOf("altitude") + 1,
    speed: provider.speed ? 0 : ladder.indexOf("speed") + 1,
    bearing: provider.bearing ? 0 : ladder.indexOf("bearing") + 1,
  }));
  const rungs = needs.map((need) => Math.max(...Object.values(need)));
  const rung = Math.min(ladder.length, ...rungs);

  const scores = providers.map((provider, index) => {
    const [a, p] = [ACCURACY[provider.accuracy], POWER[provider.power]];
    const lacking = 3 - !!provider.altitude - !!provider.speed - !!provider.bearing;
    return rungs[index] > rung
      ? "x"
      : `${ranking === "accuracy" ? `${a}${p}` : `${p}${a}`}${lacking}${index}`;
  });
  const best = [...scores].sort()[0];
  const winner = best === "x" ? -1 : scores.indexOf(best);
  const digits = ranking === "accuracy" ? ["less-accurate", "more-power"] : ["more-power", "less-accurate"];
  const lostOn = (score) =>
    [...digits, "fewer-capabilities", "listed-later"][
      [...score].findIndex((digit, at) => digit !== best[at])
    ];

  return {
    winner: providers[winner]?.name ?? null,
    relaxed: ladder.slice(0, rung),
    rejected: providers.flatMap(({ name }, index) => {
      if (index === winner) return [];
      const unmet = Object.keys(needs[index]).filter((reason) => needs[index][reason] > rung);
      return [[name, unmet.length > 0 ? unmet : [lostOn(scores[index])]]];
    }),
  };
}
