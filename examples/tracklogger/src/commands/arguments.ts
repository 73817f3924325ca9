import { InvalidArgumentError, Option } from "commander";

export const DEFAULT_PORT = 5055;

export const databaseOption = () => new Option("--db <file>", "the database").makeOptionMandatory();

/** For an option that may be given several times. */
export const collect = (value: string, earlier: string[] = []) => [...earlier, value];

export function parsePort(text: string): number {
  if (/^\d{1,5}$/.test(text) && Number(text) <= 65_535) return Number(text);
  throw new InvalidArgumentError("A port is a whole number up to 65535.");
}

export function parseRate(text: string): number {
  if (Number(text) > 0) return Number(text);
  throw new InvalidArgumentError("A rate is a number above 0.");
}
