import type { ImportQuery, Remedy } from "../service/types.js";

const MAX_ANSWERS = 20;

const LABELS: Partial<Record<Remedy["option"], Record<string, string>>> = {
  recover: { true: "Import what can be read" },
  dateOrder: { "day-first": "Day first", "month-first": "Month first", "year-first": "Year first" },
  decimalMark: { ",": "1,5 is one and a half", ".": "1.5 is one and a half" },
};

interface Choice {
  /** Absent where the answers speak for themselves. */
  question?: string;
  /** Each with the query to try next. */
  answers?: { label: string; query: ImportQuery }[];
}

/** What to ask about a file that was refused with the query `tried`. Nothing is asked twice. */
export function askAbout({ option, field, values = [] }: Remedy, tried: ImportQuery): Choice | undefined {
  if (option === "column") {
    const chosen = tried.column ?? [];
    const headers = [...new Set(values.map(String))].filter(Boolean).slice(0, MAX_ANSWERS);
    if (!headers.length || chosen.some((pair) => pair.startsWith(`${field}=`))) return undefined;
    return {
      question: `Which column is the ${field}?`,
      answers: headers.map((label) => ({
        label,
        query: { ...tried, column: [...chosen, `${field}=${label}`] },
      })),
    };
  }
  if (option === "encoding") return { question: "Save it as UTF-8, and import it again." };
  if (option in tried || !values.length) return undefined;
  return {
    answers: values.map((value) => ({
      label: LABELS[option]?.[String(value)] ?? String(value),
      query: { ...tried, [option]: value },
    })),
  };
}
