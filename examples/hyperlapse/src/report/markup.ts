/** HTML that is safe to insert as it stands. */
export class Markup {
  constructor(readonly text: string) {}
}

type Content = Markup | string | number | false | undefined | readonly Content[];

function serialise(content: Content): string {
  if (content instanceof Markup) return content.text;
  if (content === false || content === undefined) return "";
  if (typeof content === "object") return content.map(serialise).join("");
  return String(content).replace(/[&<>"']/g, (character) => `&#${character.charCodeAt(0)};`);
}

/** Template tag that escapes every inserted value, so a file name stays text. */
export function html(literals: TemplateStringsArray, ...values: Content[]): Markup {
  return new Markup(literals.map((literal, index) => literal + serialise(values[index])).join(""));
}

/** Rounds an SVG coordinate, to keep the page small. */
export const coordinate = (value: number): number => Math.round(value * 10) / 10;
