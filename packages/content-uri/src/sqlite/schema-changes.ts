import { ContentUriError } from "../error.js";
import { type Column, quote } from "./column.js";
import type { Connection, SqlValue } from "./connection.js";
import type { ValueType } from "./declaration.js";
import type { Table } from "./sources.js";

/** Something declared that the file lacks, and the SQL that adds it. */
export interface Addition {
  what: string;
  sql: string;
}

const STORAGE: Record<ValueType, string> = {
  integer: "INTEGER",
  bigint: "INTEGER",
  boolean: "INTEGER",
  real: "REAL",
  text: "TEXT",
  json: "TEXT",
  blob: "BLOB",
};

/** Only for declared defaults: SQLite takes no bound values in a schema. */
function literal(value: SqlValue): string {
  if (typeof value === "string") return `'${value.replace(/'/g, "''")}'`;
  if (!(value instanceof Uint8Array)) return String(value);
  return `x'${Array.from(value, (byte) => byte.toString(16).padStart(2, "0")).join("")}'`;
}

/** NO ACTION refuses like RESTRICT, but at the statement's end, so a parent and child can go together. */
const deleteRule = ({ onDelete = "restrict" }: Column) =>
  onDelete === "restrict" ? "NO ACTION" : onDelete.toUpperCase();

function columnSql(column: Column): string {
  // AUTOINCREMENT, because a URI or a grant that outlives its row must not come to name another.
  if (column.name === "id") return `${column.sql} INTEGER PRIMARY KEY AUTOINCREMENT`;
  const parts = [column.sql, STORAGE[column.type]];
  if (!column.nullable) parts.push("NOT NULL");
  if (column.fallback !== undefined && column.fallback !== null)
    parts.push(`DEFAULT ${literal(column.fallback)}`);
  if (column.references)
    parts.push(`REFERENCES ${quote(column.references)} (id) ON DELETE ${deleteRule(column)}`);
  return parts.join(" ");
}

function mismatch(label: string, stored: string, declared: string): ContentUriError {
  return new ContentUriError(
    "schema-mismatch",
    `${label} is ${stored} in the file, but is declared ${declared}. Raise version and add a migration that rebuilds the table.`,
  );
}

function missingColumns(connection: Connection, table: Table): Addition[] {
  const stored = connection.all(
    `SELECT lower(info.name), upper(info.type), info."notnull", info.pk, lower(link."table"), link.on_delete,
       info.dflt_value
     FROM pragma_table_info(?) AS info LEFT JOIN pragma_foreign_key_list(?) AS link ON link."from" = info.name`,
    [table.name, table.name],
  );
  const columns = [...table.columns.values()];
  if (stored.length === 0) {
    return [
      {
        what: `table ${table.name}`,
        sql: `CREATE TABLE ${table.from} (${columns.map(columnSql).join(", ")}) STRICT`,
      },
    ];
  }
  const isDeclared = (name: unknown) => columns.some((column) => column.name.toLowerCase() === name);
  const unfillable = stored.find((row) => Number(row[2]) === 1 && row[6] === null && !isDeclared(row[0]));
  if (unfillable) throw mismatch(`${table.name}.${unfillable[0]}`, "required", "nowhere");
  return columns.flatMap((column) => {
    const found = stored.find(([name]) => name === column.name.toLowerCase());
    if (column === table.id) {
      if (found?.[1] === "INTEGER" && Number(found[3]) === 1) return [];
      throw mismatch(column.label, "not the primary key", "so");
    }
    if (!found) {
      return {
        what: `column ${column.label}`,
        sql: `ALTER TABLE ${table.from} ADD COLUMN ${columnSql(column)}`,
      };
    }
    const describe = (type: unknown, isRequired: boolean, parent: unknown, rule: unknown) =>
      `${type}${isRequired ? " NOT NULL" : ""}${parent ? ` REFERENCES ${parent} ON DELETE ${rule}` : ""}`;
    const inFile = describe(found[1], Number(found[2]) === 1, found[4], found[5]);
    const declared = describe(
      STORAGE[column.type],
      !column.nullable,
      column.references?.toLowerCase(),
      deleteRule(column),
    );
    if (inFile !== declared) throw mismatch(column.label, inFile, declared);
    return [];
  });
}

/** Indexes are recognised by their columns, so one that survived a rename is not made twice. */
function missingIndexes(connection: Connection, table: Table): Addition[] {
  const stored = connection.all(
    `SELECT list.name, list."unique",
       (SELECT lower(group_concat(name)) FROM (SELECT name FROM pragma_index_info(list.name) ORDER BY seqno))
     FROM pragma_index_list(?) AS list WHERE NOT list.partial`,
    [table.name],
  );
  const taken = connection.all("SELECT lower(name) FROM sqlite_schema").flat();
  const wanted = [
    ...table.unique.map((key) => ({ key, isUnique: true })),
    ...table.indexes.map((key) => ({ key, isUnique: false })),
  ];
  return wanted.flatMap(({ key, isUnique }) => {
    const names = key.map((column) => column.name).join();
    const serves = ([, unique, columns]: unknown[]) =>
      columns === names.toLowerCase() && (!isUnique || Number(unique) === 1);
    if (stored.some(serves)) return [];
    stored.push(["", Number(isUnique), names.toLowerCase()]);
    const what = `${isUnique ? "unique key" : "index"} ${table.name}(${names})`;
    let name = what;
    while (taken.includes(name.toLowerCase())) name += "+";
    const list = key.map((column) => column.sql).join(", ");
    return {
      what,
      sql: `CREATE ${isUnique ? "UNIQUE " : ""}INDEX ${quote(name)} ON ${table.from} (${list})`,
    };
  });
}

/** What to add so that the file holds every declared table. Throws where adding cannot make them agree. */
export function findAdditions(connection: Connection, tables: Table[]): Addition[] {
  return tables.flatMap((table) => [
    ...missingColumns(connection, table),
    ...missingIndexes(connection, table),
  ]);
}
