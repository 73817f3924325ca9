import { InvalidArgumentError, Option } from "commander";

export function toNumber(text: string): number {
  return text.trim() === "" ? Number.NaN : Number(text);
}

export function accept<Value>(value: Value, isValid: boolean, expected: string): Value {
  if (isValid) return value;
  throw new InvalidArgumentError(`It must be ${expected}.`);
}

export function numberFrom(low: number, high: number): (text: string) => number {
  return (text) =>
    accept(
      toNumber(text),
      toNumber(text) >= low && toNumber(text) <= high,
      `a number from ${low} to ${high}`,
    );
}

export function wholeNumberFrom(low: number, high: number): (text: string) => number {
  return (text) => accept(numberFrom(low, high)(text), Number.isInteger(Number(text)), "a whole number");
}

/** An option that takes one of a few words, in any letter case. `aliases` maps other spellings to them. */
export function choice(
  flags: string,
  description: string,
  words: string[],
  aliases: Record<string, string> = {},
): Option {
  return new Option(flags, description).choices(words).argParser((text) => {
    const word = aliases[text.toLowerCase()] ?? text.toLowerCase();
    return accept(word, words.includes(word), `one of ${words.join(", ")}`);
  });
}
