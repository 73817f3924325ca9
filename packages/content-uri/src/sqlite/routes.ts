import { show } from "../error.js";
import type { ParameterType } from "../matching/parameters.js";
import { parseRoutePath, type Token } from "../matching/route-path.js";
import { createRouter, type RouteDefinition } from "../matching/router.js";
import type { Uri } from "../uri/parse.js";
import { invalidSchema } from "./check-declaration.js";
import { type Column, toSql } from "./column.js";
import type { SqlValue } from "./connection.js";
import type { SqliteDeclaration } from "./declaration.js";
import type { Source } from "./sources.js";

export interface SourceRoute {
  path: string;
  tokens: Token[];
  source: Source;
  /** The columns and view parameters that the path fixes, in order. */
  fixed: Column[];
  /** Whether it names at most one row. */
  isItem: boolean;
}

/** The rows that a URI names. */
export interface Target<TSource extends Source = Source> {
  uri: Uri;
  route: SourceRoute;
  source: TSource;
  /** The values that the path gives to columns. */
  scope: Map<Column, SqlValue>;
  /** Bound to the `?`s of a view's SQL. */
  fromValues: SqlValue[];
}

function compileRoute(path: string, source: Source): SourceRoute {
  const tokens = parseRoutePath(path);
  const parameters = source.kind === "view" ? source.parameters : [];
  const fixed = tokens.flatMap(({ kind, text }) => {
    if (kind === "literal") return [];
    const column = parameters.find(({ name }) => name === text) ?? source.columns.get(text);
    if (kind === "rest" || !column || column.type === "blob" || column.type === "json") {
      throw invalidSchema(
        `route ${show(path)} needs :${text} to be a number, text or boolean of ${source.name}`,
      );
    }
    return column;
  });
  const missing = parameters.find((parameter) => !fixed.includes(parameter));
  if (missing) throw invalidSchema(`route ${show(path)} lacks :${missing.name}, which ${source.name} needs`);
  const keys = [...(source.id ? [[source.id]] : []), ...(source.kind === "table" ? source.unique : [])];
  const isItem = keys.some((key) => key.every((column) => fixed.includes(column)));
  return { path, tokens, source, fixed, isItem };
}

export type Routes = ReturnType<typeof compileRoutes>;

export function compileRoutes({ authority, routes }: SqliteDeclaration, sources: Source[]) {
  const byPath = new Map<string, SourceRoute>();
  const definitions: Record<string, RouteDefinition> = {};
  for (const [path, name] of Object.entries(routes)) {
    const source = sources.find((candidate) => candidate.name === name);
    if (!source) throw invalidSchema(`route ${show(path)} leads to ${show(name)}, which is no table or view`);
    const route = compileRoute(path, source);
    byPath.set(path, route);
    const types = route.fixed.map((column) => [column.name, column.type as ParameterType]);
    definitions[path] = { path, params: Object.fromEntries(types) };
  }
  const router = createRouter(authority, definitions);

  return {
    authority,
    all: [...byPath.values()],
    build: router.build as (path: string, params?: object) => Uri,
    find(uri: Uri): SourceRoute | undefined {
      const found = router.match(uri);
      return found ? byPath.get(found.name) : undefined;
    },
    resolve(uri: Uri): Target {
      const { name, params } = router.parse(uri);
      const route = byPath.get(name)!;
      const { source } = route;
      const valueFor = (column: Column) => toSql(column, (params as Record<string, unknown>)[column.name]);
      const scope = new Map<Column, SqlValue>();
      for (const column of route.fixed) {
        if (source.columns.get(column.name) === column) scope.set(column, valueFor(column));
      }
      // Drivers bind every number as a real, which would make `time / :step` a real division.
      const fromValues = (source.kind === "view" ? source.parameters : []).map((parameter) =>
        parameter.type === "integer" ? BigInt(valueFor(parameter) as number) : valueFor(parameter),
      );
      return { uri, route, source, scope, fromValues };
    },
  };
}
