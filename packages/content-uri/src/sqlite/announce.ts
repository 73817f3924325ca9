import type { ChangeKind } from "../resolver/observers.js";
import type { ProviderContext } from "../resolver/provider.js";
import { encodeUriPart } from "../uri/encode.js";
import type { Column } from "./column.js";
import type { SqlValue } from "./connection.js";
import type { Routes, SourceRoute } from "./routes.js";
import { type Source, type Table, tablesOf } from "./sources.js";
import { MAX_EXACT_URIS, type Touched } from "./touched.js";

function toSegments(column: Column, value: SqlValue): string[] {
  if (value === null || value === "") return [];
  return [column.type === "boolean" ? String(value === 1) : String(value)];
}

/** The URIs of a route that the touched rows appear under, cut short at the first segment that is not known. */
function expand(
  authority: string,
  route: SourceRoute,
  touched: Touched,
): { uris: string[]; isWhole: boolean } {
  let uris = [`content://${authority}`];
  let parameter = 0;
  for (const { kind, text } of route.tokens) {
    let segments = [text];
    if (kind !== "literal") {
      const column = route.fixed[parameter++]!;
      const values = touched.get(column);
      if (!values || values.size * uris.length > MAX_EXACT_URIS) return { uris, isWhole: false };
      segments = [...values].flatMap((value) => toSegments(column, value));
    }
    uris = uris.flatMap((uri) => segments.map((segment) => `${uri}/${encodeUriPart(segment)}`));
  }
  return { uris, isWhole: true };
}

/** Notifies every URI whose rows a write changed, whichever route the write came through. */
export function createAnnouncer(routes: Routes, sources: Source[]) {
  const tables = tablesOf(sources);
  const routesOf = (table: Table) =>
    routes.all.filter(
      ({ source }) => source === table || (source.kind === "view" && source.tables.includes(table.name)),
    );
  const affected = new Map(tables.map((table) => [table, routesOf(table)]));
  const tracked = new Map(
    tables.map((table) => {
      const fixed = routes.all.flatMap((route) => (route.source === table ? route.fixed : []));
      return [table, [...new Set([table.id, ...fixed])]];
    }),
  );

  function notifyRoutes(table: Table, touched: Touched, kind: ChangeKind, context: ProviderContext): void {
    const expanded = affected.get(table)!.map((route) => expand(routes.authority, route, touched));
    const all = [...new Set(expanded.flatMap(({ uris }) => uris))];
    const cutShort = new Set(expanded.flatMap(({ uris, isWhole }) => (isWhole ? [] : uris)));
    // A list whose changed rows are named too is skipped for descendants, so observers of other rows stay quiet.
    const isRefined = (uri: string) => !cutShort.has(uri) && all.some((other) => other.startsWith(`${uri}/`));
    const refined = all.filter(isRefined);
    context.notifyChange(
      all.filter((uri) => !refined.includes(uri)),
      { kind },
    );
    context.notifyChange(refined, { kind, skipDescendants: true });
  }

  function notifyDelete(table: Table, touched: Touched, context: ProviderContext, followed: Column[]): void {
    notifyRoutes(table, touched, "delete", context);
    const ids = touched.get(table.id);
    for (const child of tables) {
      for (const column of child.columns.values()) {
        if (column.references !== table.name) continue;
        const known: Touched = new Map(ids ? [[column, ids]] : []);
        if (column.onDelete === "set null") notifyRoutes(child, known, "update", context);
        if (column.onDelete !== "cascade") continue;
        // A cycle of references can go on to any depth, so its second round stands for all rows.
        if (followed.includes(column)) notifyRoutes(child, new Map(), "delete", context);
        else notifyDelete(child, known, context, [...followed, column]);
      }
    }
  }

  return {
    /** The columns whose values decide which URIs a row appears under. */
    trackedColumns: (table: Table) => tracked.get(table)!,
    announce(table: Table, touched: Touched, kind: ChangeKind, context: ProviderContext): void {
      if (kind === "delete") notifyDelete(table, touched, context, []);
      else notifyRoutes(table, touched, kind, context);
    },
  };
}
