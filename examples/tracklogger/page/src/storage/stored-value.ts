import { type Signal, signal } from "@preact/signals";
import type { ZodMiniType } from "zod/mini";

interface StoredValueOptions<Value> {
  schema: ZodMiniType<Value>;
  initial: Value;
  /** Absent where the browser forbids storage. The value then lasts as long as the page. */
  storage: Pick<Storage, "getItem" | "setItem"> | undefined;
  onProblem(message: string): void;
}

interface StoredValue<Value> {
  value: Signal<Value>;
  /** Takes over what another tab has saved. */
  reload(): void;
}

const VERSION = 1;

function parseJson(text: string): { version?: unknown; value?: unknown } {
  try {
    return Object(JSON.parse(text));
  } catch {
    return {};
  }
}

/** A signal that is saved under `key` as `{ version, value }`. What it cannot read, it never destroys. */
export function createStoredValue<Value>(
  key: string,
  options: StoredValueOptions<Value>,
): StoredValue<Value> {
  const { schema, initial, storage, onProblem } = options;
  let writable = true;

  function write(name: string, text: string) {
    try {
      storage?.setItem(name, text);
    } catch {
      writable = false;
      onProblem(`The browser's storage is full, so changes to ${key} last only until the page closes.`);
    }
  }

  function read(): Value {
    const text = storage?.getItem(key) ?? null;
    if (text === null) return initial;
    const { version, value } = parseJson(text);
    if (typeof version === "number" && version > VERSION) {
      writable = false;
      onProblem(`A newer Tracklogger saved ${key}. It is left as it is, and changes are not saved.`);
      return initial;
    }
    const parsed = schema.safeParse(value);
    if (version === VERSION && parsed.success) return parsed.data;
    write(`${key}.damaged`, text);
    if (writable) write(key, JSON.stringify({ version: VERSION, value: initial }));
    onProblem(`${key} in the browser's storage is damaged, and starts afresh. A copy is in ${key}.damaged.`);
    return initial;
  }

  let saved = read();
  const value = signal(saved);
  value.subscribe((next) => {
    if (next === saved || !writable) return;
    saved = next;
    write(key, JSON.stringify({ version: VERSION, value: next }));
  });

  return {
    value,
    reload() {
      saved = read();
      value.value = saved;
    },
  };
}
