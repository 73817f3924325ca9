import { ContentUriError, show } from "../error.js";
import { invalidSchema } from "./check-declaration.js";
import { type Column, createColumn, quote } from "./column.js";
import type {
  ColumnDeclarations,
  SqliteDeclaration,
  TableDeclaration,
  ViewDeclaration,
} from "./declaration.js";
import { mapCode } from "./sql-text.js";

interface SourceBase {
  name: string;
  /** What follows FROM. */
  from: string;
  columns: Map<string, Column>;
  mimeSubtype: string | undefined;
}

export interface Table extends SourceBase {
  kind: "table";
  id: Column;
  unique: Column[][];
  indexes: Column[][];
}

export interface View extends SourceBase {
  kind: "view";
  id: Column | undefined;
  /** One for each `?` of `from`, in order. */
  parameters: Column[];
  tables: readonly string[];
}

/** A declared table or view, checked and ready to build SQL from. */
export type Source = Table | View;

export const tablesOf = (sources: Source[]) => sources.filter((source) => source.kind === "table");

export function columnOf(source: Pick<Source, "name" | "columns">, name: string): Column {
  const column = source.columns.get(name);
  if (column) return column;
  throw new ContentUriError(
    "unknown-column",
    `${source.name} has no column ${show(name)}. It has ${[...source.columns.keys()].join(", ")}.`,
  );
}

function refuseRepeats(names: string[], owner: string): void {
  const lowered = names.map((name) => name.toLowerCase());
  const repeated = names.find((_, index) => lowered.indexOf(lowered[index]!) !== index);
  if (repeated) throw invalidSchema(`${owner} has ${repeated} twice; SQLite ignores the case of names`);
}

function compileColumns(owner: string, declared: ColumnDeclarations): Map<string, Column> {
  refuseRepeats(Object.keys(declared), owner);
  return new Map(Object.entries(declared).map(([name, column]) => [name, createColumn(owner, name, column)]));
}

const holdsIds = (column: Column) => column.type === "integer" || column.type === "bigint";
const isKey = (column: Column) => holdsIds(column) && !column.nullable && column.fallback === null;

function compileTable(name: string, declared: TableDeclaration, tableNames: string[]): Table {
  const columns = compileColumns(name, { id: "integer", ...declared.columns });
  const id = columns.get("id")!;
  if (!isKey(id) || id.references)
    throw invalidSchema(`${id.label} is the row's key, so it is "integer" or "bigint"`);
  for (const column of columns.values()) {
    const { label, references, onDelete } = column;
    if (references === undefined) {
      if (onDelete) throw invalidSchema(`${label} has onDelete but references no table`);
      continue;
    }
    if (!tableNames.includes(references))
      throw invalidSchema(`${label} references the unknown table ${references}`);
    if (!holdsIds(column)) throw invalidSchema(`${label} references an id, so it is "integer" or "bigint"`);
    if (onDelete === "set null" && !column.nullable)
      throw invalidSchema(`${label} needs a "?" type to be set null`);
  }
  const compileKey = (key: readonly string[]) => key.map((column) => columnOf({ name, columns }, column));
  const unique = (declared.unique ?? []).map(compileKey);
  const indexes = (declared.indexes ?? []).map(compileKey);
  // Without an index on the reference, deleting a parent scans all children.
  for (const column of columns.values()) {
    if (column.references && ![...unique, ...indexes].some(([first]) => first === column))
      indexes.push([column]);
  }
  return {
    kind: "table",
    name,
    from: quote(name),
    columns,
    id,
    unique,
    indexes,
    mimeSubtype: declared.mimeSubtype,
  };
}

function compileView(name: string, declared: ViewDeclaration, tableNames: string[]): View {
  const columns = compileColumns(name, declared.columns);
  const declaredParameters = compileColumns(name, declared.parameters ?? {});
  const parameters: Column[] = [];
  function toPlaceholder(token: string): string {
    if (token[0] !== ":") throw invalidSchema(`view ${name} uses ${token}; write parameters as :name`);
    const parameter = declaredParameters.get(token.slice(1));
    if (!parameter) throw invalidSchema(`view ${name} uses ${token}, which is not among its parameters`);
    parameters.push(parameter);
    return "?";
  }
  const sql = mapCode(declared.sql, (code) => code.replace(/\?|[:@$]\w+/g, toPlaceholder).replace(/;/g, ""));
  const { tables = tableNames, mimeSubtype } = declared;
  const unknown = tables.find((table) => !tableNames.includes(table));
  if (unknown) throw invalidSchema(`view ${name} lists the unknown table ${unknown}`);
  const id = [...columns.values()].find((column) => column.name === "id" && isKey(column));
  return { kind: "view", name, from: `(${sql}\n)`, columns, id, parameters, tables, mimeSubtype };
}

export function compileSources({ tables, views = {} }: SqliteDeclaration): Source[] {
  const tableNames = Object.keys(tables);
  refuseRepeats([...tableNames, ...Object.keys(views)], "the schema");
  return [
    ...Object.entries(tables).map(([name, table]) => compileTable(name, table, tableNames)),
    ...Object.entries(views).map(([name, view]) => compileView(name, view, tableNames)),
  ];
}
