import { isRecord } from "../checks.js";
import { ContentUriError, show } from "../error.js";
import { type Column, toSql } from "./column.js";
import type { SqlValue } from "./connection.js";
import type { Target } from "./routes.js";
import { columnOf, type Source } from "./sources.js";

/** SQL made only of declared names and fixed words, with the values of its `?`s. */
export interface Clause {
  sql: string;
  values: SqlValue[];
}

/** The alias of the table or view in every statement that selects rows. */
export const SOURCE = "source.";

const MAX_NESTING = 16;
const OPERATORS = "eq, ne, lt, lte, gt, gte, in, notIn, startsWith, contains";
const RANGE_SIGNS = { lt: "<", lte: "<=", gt: ">", gte: ">=" };

const refuse = (message: string) => new ContentUriError("invalid-argument", message);

/** Joins in halves, because SQLite limits the depth of an expression to 1000. */
export function joinTerms(terms: string[], word: "AND" | "OR"): string {
  if (terms.length < 2) return terms[0] ?? (word === "AND" ? "1" : "0");
  const half = terms.length >> 1;
  return `(${joinTerms(terms.slice(0, half), word)} ${word} ${joinTerms(terms.slice(half), word)})`;
}

/** Unlike NOT, this is true for a comparison with null, so a condition and its negation split the rows. */
const negate = (term: string) => `(${term}) IS NOT 1`;

function compileComparison(column: Column, operator: string, operand: unknown, values: SqlValue[]): string {
  const name = SOURCE + column.sql;
  if (operand === undefined) {
    throw refuse(
      `The selection has undefined for ${column.label}. Leave it out, or use null for an empty value.`,
    );
  }
  const bind = (value: unknown, type = column.type) => {
    if (type === "json") throw refuse(`${column.label} holds JSON, which can only be compared with null.`);
    values.push(toSql({ ...column, type, nullable: false }, value));
    return "?";
  };
  switch (operator) {
    case "eq":
      return operand === null ? `${name} IS NULL` : `${name} = ${bind(operand)}`;
    case "ne":
      return `${name} IS NOT ${operand === null ? "NULL" : bind(operand)}`;
    case "lt":
    case "lte":
    case "gt":
    case "gte": {
      // A bound need not be a value that the column could hold: time < 1.5 is a fair question.
      const isFractional = column.type === "integer" && typeof operand === "number";
      return `${name} ${RANGE_SIGNS[operator]} ${bind(operand, isFractional ? "real" : column.type)}`;
    }
    case "in":
    case "notIn": {
      if (!Array.isArray(operand))
        throw refuse(`${operator} on ${column.label} takes an array, not ${show(operand)}.`);
      const list = `${name} IN (${operand.flatMap((value) => (value === null ? [] : bind(value))).join()})`;
      const term = operand.includes(null) ? `(${list} OR ${name} IS NULL)` : list;
      return operator === "in" ? term : negate(term);
    }
    case "startsWith":
    case "contains":
      if (column.type !== "text")
        throw refuse(`${operator} needs a text column, and ${column.label} is not one.`);
      return `instr(lower(${name}), lower(${bind(operand)})) ${operator === "contains" ? "> 0" : "= 1"}`;
    default:
      throw refuse(
        `The selection on ${column.label} has the unknown operator ${show(operator)}. Use ${OPERATORS}.`,
      );
  }
}

function compileSelection(source: Source, selection: unknown, values: SqlValue[], nesting: number): string {
  if (!isRecord(selection)) {
    throw refuse(`A selection is an object such as { time: { gte: 0 } }, not ${show(selection)}.`);
  }
  if (nesting > MAX_NESTING) {
    throw new ContentUriError(
      "limit-exceeded",
      `The selection nests deeper than ${MAX_NESTING} levels. Flatten it.`,
    );
  }
  const nested = (part: unknown) => compileSelection(source, part, values, nesting + 1);
  const terms = Object.entries(selection).flatMap(([key, condition]) => {
    if (key === "$not") return negate(nested(condition));
    if (key === "$and" || key === "$or") {
      if (!Array.isArray(condition))
        throw refuse(`${key} takes an array of selections, not ${show(condition)}.`);
      return joinTerms(condition.map(nested), key === "$and" ? "AND" : "OR");
    }
    const column = columnOf(source, key);
    const comparisons = Object.entries(isRecord(condition) ? condition : { eq: condition });
    if (comparisons.length === 0)
      throw refuse(`The selection on ${column.label} is empty. Use one of ${OPERATORS}.`);
    return comparisons.map(([operator, operand]) => compileComparison(column, operator, operand, values));
  });
  return joinTerms(terms, "AND");
}

/** The condition that the URI's path and the caller's selection set together. */
export function compileWhere({ source, scope }: Target, selection: unknown): Clause {
  const terms = [...scope.keys()].map((column) => `${SOURCE}${column.sql} = ?`);
  const values = [...scope.values()];
  if (selection !== undefined) terms.push(compileSelection(source, selection, values, 1));
  return { sql: joinTerms(terms, "AND"), values };
}
