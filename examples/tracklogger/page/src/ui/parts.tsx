import { ArrowLeft, type LucideIcon, Trash2, TriangleAlert } from "lucide-preact";
import type { ButtonHTMLAttributes, ComponentChildren } from "preact";
import { useId, useLayoutEffect, useRef, useState } from "preact/hooks";
import { goBack } from "./navigation.js";
import type { Quantity } from "./units.js";

type ButtonProps = ButtonHTMLAttributes<HTMLButtonElement> & { icon: LucideIcon; label: string };

export function IconButton({ icon: Icon, label, ...rest }: ButtonProps) {
  return (
    <button type="button" class="icon-button" aria-label={label} title={label} {...rest}>
      <Icon aria-hidden />
    </button>
  );
}

export function Button({ icon: Icon, label, primary, ...rest }: ButtonProps & { primary?: boolean }) {
  return (
    <button type="button" class={primary ? "button primary" : "button"} {...rest}>
      <Icon aria-hidden />
      {label}
    </button>
  );
}

/** Asks in place, since the browser's own dialog would be white at night. */
export function DeleteButton({ question, onDelete }: { question: string; onDelete(): void }) {
  const [asking, setAsking] = useState(false);
  const keep = useRef<HTMLButtonElement>(null);
  useLayoutEffect(() => keep.current?.focus(), [asking]);
  if (!asking) return <Button icon={Trash2} label="Delete" onClick={() => setAsking(true)} />;
  return (
    <div class="confirm" role="alert">
      <p>{question}</p>
      <button type="button" class="button danger" onClick={onDelete}>
        Delete for good
      </button>
      <button type="button" class="button" ref={keep} onClick={() => setAsking(false)}>
        Keep
      </button>
    </div>
  );
}

export function Switch(props: { label: string; checked: boolean; onChange(on: boolean): void }) {
  return (
    <label class="switch">
      {props.label}
      <input
        type="checkbox"
        role="switch"
        checked={props.checked}
        aria-checked={props.checked}
        onChange={(event) => props.onChange(event.currentTarget.checked)}
      />
    </label>
  );
}

interface SelectProps<Value> {
  label: string;
  value: Value;
  options: readonly (readonly [value: Value, label: string])[];
  onChange(value: Value): void;
}

export function Select<Value>({ label, value, options, onChange }: SelectProps<Value>) {
  const id = useId();
  return (
    <div class="field">
      <label for={id}>{label}</label>
      <select
        id={id}
        value={options.findIndex(([option]) => option === value)}
        onChange={(event) => onChange(options[Number(event.currentTarget.value)]![0])}
      >
        {options.map(([, text], index) => (
          <option key={index} value={index}>
            {text}
          </option>
        ))}
      </select>
    </div>
  );
}

export function Section(props: { title: string; children: ComponentChildren }) {
  return (
    <section class="section" aria-label={props.title}>
      <h3>{props.title}</h3>
      {props.children}
    </section>
  );
}

/** A screen's title. It takes the focus, so that the keyboard and screen readers go on from here. */
export function ScreenHeader(props: { title: string; subtitle?: string; action?: ComponentChildren }) {
  const heading = useRef<HTMLHeadingElement>(null);
  useLayoutEffect(() => heading.current?.focus(), []);
  return (
    <header class="screen-header">
      <IconButton icon={ArrowLeft} label="Back" onClick={goBack} />
      <div>
        <h2 ref={heading} tabIndex={-1}>
          {props.title}
        </h2>
        {props.subtitle && <p class="hint">{props.subtitle}</p>}
      </div>
      {props.action}
    </header>
  );
}

interface RowProps {
  id?: string;
  mark: ComponentChildren;
  title: string;
  subtitle?: string;
  aside?: ComponentChildren;
  onClick(): void;
}

export function Row({ id, mark, title, subtitle, aside, onClick }: RowProps) {
  return (
    <li>
      <button type="button" class="row" id={id} onClick={onClick}>
        <span class="mark" aria-hidden>
          {mark}
        </span>
        <span class="row-text">
          <strong>{title}</strong>
          {subtitle && <span class="hint">{subtitle}</span>}
        </span>
        {aside && <span class="aside">{aside}</span>}
      </button>
    </li>
  );
}

/** One entry of a `dl`. What is unknown shows as a dash, never as 0. */
export function Figure({ label, quantity }: { label: string; quantity: Quantity | undefined }) {
  return (
    <div class="figure">
      <dt>{label}</dt>
      <dd>
        {quantity?.value ?? "–"}
        {quantity && <small> {quantity.unit}</small>}
      </dd>
    </div>
  );
}

export function Problem({ text, children }: { text: string; children?: ComponentChildren }) {
  return (
    <div class="problem" role="alert">
      <TriangleAlert aria-hidden />
      <div>
        <p>{text}</p>
        {children}
      </div>
    </div>
  );
}

export function Empty({ icon: Icon, children }: { icon: LucideIcon; children: ComponentChildren }) {
  return (
    <div class="empty">
      <Icon aria-hidden />
      <p>{children}</p>
    </div>
  );
}
