import { checkRecord } from "../checks.js";
import { ContentUriError, show } from "../error.js";
import { buildContentUri, checkAuthority } from "../uri/content-uri.js";
import { parseUri, type Uri, type UriLike } from "../uri/parse.js";
import { splitUserId } from "../uri/user-id.js";
import { Misfit, type ParameterType, type ParameterValue, parameterCodec } from "./parameters.js";
import { type ParameterNames, parseRoutePath, type RestName } from "./route-path.js";
import { addRoute, createNode, findRoute, type Route } from "./route-tree.js";
import { createPathFinder, END } from "./scan.js";

/** A path such as `tracks/:id/files/*path`, alone or with types for its parameters. Untyped ones are strings. */
export type RouteDefinition =
  string | { readonly path: string; readonly params?: Readonly<Record<string, ParameterType>> };

type ParamsOf<Path extends string, Types> = {
  [Name in ParameterNames<Path> | RestName<Path>]: Name extends RestName<Path>
    ? string[]
    : Name extends keyof Types
      ? ParameterValue<Types[Name]>
      : string;
};

export type RouteParams<Definition> = Definition extends string
  ? ParamsOf<Definition, unknown>
  : Definition extends { path: infer Path extends string; params?: infer Types }
    ? ParamsOf<Path, Types>
    : never;

/** A union that narrows on `name`. */
export type RouteMatch<Routes> = {
  [Name in keyof Routes & string]: { name: Name; params: RouteParams<Routes[Name]> };
}[keyof Routes & string];

/** Parameters are required exactly when the route has some. */
export type ParamsArgument<Params> = keyof Params extends never ? [params?: Params] : [params: Params];

export interface Router<Routes> {
  readonly authority: string;
  /** The most specific route that fits a `content://` URI of this authority. User id, query and fragment are ignored. */
  match(uri: UriLike): RouteMatch<Routes> | null;
  /** Like `match`, but throws `unknown-uri` with the reason. */
  parse(uri: UriLike): RouteMatch<Routes>;
  /** The URI of a route. Throws unless `match` would give that route back. */
  build<Name extends keyof Routes & string>(
    name: Name,
    ...params: ParamsArgument<RouteParams<Routes[Name]>>
  ): Uri;
}

function compileRoute(name: string, definition: RouteDefinition): Route {
  const { path, params = {} } =
    typeof definition === "string" ? { path: definition } : checkRecord(`Route ${show(name)}`, definition);
  const tokens = parseRoutePath(path);
  const types = new Map(Object.entries(params));
  for (const typed of types.keys()) {
    if (!tokens.some(({ kind, text }) => kind === "parameter" && text === typed)) {
      throw new ContentUriError("invalid-route", `Route ${show(path)} has no :${typed} to give a type to.`);
    }
  }
  const parameters = tokens.flatMap(({ kind, text }, position) =>
    kind === "literal"
      ? []
      : { name: text, position, codec: kind === "rest" ? null : parameterCodec(types.get(text) ?? "text") },
  );
  return { name, tokens, parameters };
}

function fillRoute(route: Route, params: Record<string, unknown>): string[] {
  const segments = route.tokens.map((token) => [token.text]);
  for (const { name, position, codec } of route.parameters) {
    const value = params[name];
    const refuse = (reason: string) =>
      new ContentUriError(
        "invalid-argument",
        `${name} of route ${show(route.name)} is ${show(value)}: ${reason}.`,
      );
    if (value === undefined || value === null) throw refuse("a value is required");
    const filled = codec ? [codec.write(value)] : Array.isArray(value) ? value.map(String) : [];
    if (filled.length === 0) throw refuse("expected an array of one or more segments");
    if (filled.includes("")) throw refuse("a segment cannot be empty");
    if (codec) {
      const readBack = codec.read(filled[0]!);
      if (readBack instanceof Misfit) throw refuse(readBack.reason);
      const isChanged =
        typeof readBack !== "object" && (typeof value === "object" || String(readBack) !== String(value));
      if (isChanged) throw refuse(`it reads back as ${show(readBack)}`);
    }
    segments[position] = filled;
  }
  return segments.flat();
}

/**
 * Typed routes of one authority. From the left, fixed text beats a typed parameter, which beats an untyped one,
 * which beats `*rest`, whatever the order of `routes`.
 */
export function createRouter<const Routes extends Record<string, RouteDefinition>>(
  authority: string,
  routes: Routes,
): Router<Routes> {
  checkAuthority(authority);
  const root = createNode();
  const byName = new Map(
    Object.entries(checkRecord("routes", routes)).map(([name, route]) => [name, compileRoute(name, route)]),
  );
  for (const route of byName.values()) addRoute(root, route);

  const findPath = createPathFinder(authority);
  const isOurs = (uri: Uri) => uri.scheme === "content" && splitUserId(uri).authority === authority;

  function match(uri: UriLike) {
    const text = typeof uri === "string" ? uri : parseUri(uri).toString();
    const start = findPath(text);
    if (start !== END) return findRoute(root, text, start, null) as RouteMatch<Routes> | null;
    const parsed = parseUri(uri);
    return (
      isOurs(parsed) ? findRoute(root, parsed.encodedPath!, 0, null) : null
    ) as RouteMatch<Routes> | null;
  }

  function explainMiss(uri: Uri): string {
    if (!isOurs(uri)) return `it does not start with content://${authority}`;
    const misfits: string[] = [];
    findRoute(root, uri.encodedPath!, 0, null, misfits);
    return misfits.join("; ") || `the routes are ${Array.from(byName.keys()).join(", ")}`;
  }

  return {
    authority,
    match,
    parse(uri) {
      const found = match(uri);
      if (found) return found;
      throw new ContentUriError(
        "unknown-uri",
        `No route fits ${show(String(uri))}: ${explainMiss(parseUri(uri))}.`,
      );
    },
    build(name, ...[params]) {
      const route = byName.get(name);
      if (!route)
        throw new ContentUriError("invalid-argument", `${authority} has no route named ${show(name)}.`);
      const uri = buildContentUri(authority, fillRoute(route, params ?? {}));
      const winner = match(uri)?.name;
      if (winner === name) return uri;
      throw new ContentUriError(
        "invalid-argument",
        `${show(uri.toString())} was built for route ${show(name)}, but would match ${show(winner)}. Use another value.`,
      );
    },
  };
}
