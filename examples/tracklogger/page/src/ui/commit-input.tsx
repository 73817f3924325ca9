import type { InputHTMLAttributes } from "preact";
import { useLayoutEffect, useRef } from "preact/hooks";

type Props = Pick<InputHTMLAttributes, "id" | "required" | "disabled" | "maxLength"> & {
  value: string;
  /** Called on Enter or on leaving the field. It may correct the field's text. */
  onCommit(input: HTMLInputElement): void;
};

/** A text field whose half-typed text survives the panel being drawn again, until `value` itself changes. */
export function CommitInput({ value, onCommit, ...rest }: Props) {
  const input = useRef<HTMLInputElement>(null);
  useLayoutEffect(() => {
    input.current!.value = value;
    input.current!.setCustomValidity("");
  }, [value]);
  return (
    <input ref={input} spellcheck={false} onChange={(event) => onCommit(event.currentTarget)} {...rest} />
  );
}
