import { ContentUriError, show } from "../error.js";

/** One segment of a route's path: fixed text, `:name` for one segment, or `*name` for all that remain. */
export interface Token {
  kind: "literal" | "parameter" | "rest";
  text: string;
}

type Segments<Path extends string> = Path extends `${infer Head}/${infer Tail}`
  ? Head | Segments<Tail>
  : Path;
type Marked<Segment, Mark extends string> = Segment extends `${Mark}${infer Name}` ? Name : never;

export type ParameterNames<Path extends string> = Marked<Segments<Path>, ":">;
export type RestName<Path extends string> = Marked<Segments<Path>, "*">;

export function parseRoutePath(path: string): Token[] {
  const refuse = (reason: string) => new ContentUriError("invalid-route", `Route ${show(path)} ${reason}.`);
  if (typeof path !== "string") throw refuse("is not a path");
  const segments = path.split("/").filter((segment) => segment !== "");
  const names = new Set<string>();
  return segments.map((segment, index): Token => {
    if (segment === "#" || segment === "*") throw refuse(`has an unnamed ${segment}. Write :name instead`);
    if (segment[0] !== ":" && segment[0] !== "*") return { kind: "literal", text: segment };
    const name = segment.slice(1);
    if (!/^[A-Za-z_]\w*$/.test(name) || name === "__proto__") {
      throw refuse(
        `has the parameter ${show(name)}. A name is letters, digits and "_", and fills its segment`,
      );
    }
    if (names.has(name)) throw refuse(`names the parameter ${name} twice`);
    names.add(name);
    if (segment[0] === ":") return { kind: "parameter", text: name };
    if (index < segments.length - 1) throw refuse(`has segments after ${segment}, which must come last`);
    return { kind: "rest", text: name };
  });
}
