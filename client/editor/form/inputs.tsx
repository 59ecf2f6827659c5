import type { VNode } from "preact";
import { useApp } from "../app.js";
import type { Wiring } from "./control.js";
import { inputText, numberOrText, type Slot } from "./values.js";

export interface InputProps {
  readonly slot: Slot;
  readonly wiring: Wiring;
  /** What counts while it is empty. */
  readonly fallback?: unknown;
}

const ISO_DATE = /^(\d{4}-\d\d-\d\d)(?:([T ])(\d\d:\d\d)(:[\d.]+)?\s*(Z|[+-][\d:]+)?)?$/;

/** A browser gives a half-typed date or number as empty, which must not clear the value. */
function whenWhole(use: (typed: string) => void): (event: { currentTarget: HTMLInputElement }) => void {
  return ({ currentTarget }) => {
    if (!currentTarget.validity.badInput) use(currentTarget.value);
  };
}

export function isTrue(value: unknown): boolean {
  return /^(true|yes|on|1)$/i.test(inputText(value));
}

export function TextInput({
  slot,
  wiring,
  fallback,
  inputMode,
}: InputProps & { inputMode?: "url" | "email" }): VNode {
  // A box of one line would drop the line breaks.
  if (inputText(slot.value).includes("\n")) return <TextArea slot={slot} wiring={wiring} />;
  return (
    <input
      {...wiring}
      type="text"
      dir="auto"
      inputMode={inputMode}
      placeholder={inputText(fallback)}
      value={inputText(slot.value)}
      onInput={(event) => slot.set(event.currentTarget.value)}
    />
  );
}

export function TextArea({ slot, wiring, fallback }: InputProps): VNode {
  return (
    <textarea
      {...wiring}
      dir="auto"
      rows={3}
      placeholder={inputText(fallback)}
      value={inputText(slot.value)}
      onInput={(event) => slot.set(event.currentTarget.value)}
    />
  );
}

/** The browser's own controls hide a value that they cannot read, so that one gets a plain box. */
export function NumberInput(props: InputProps): VNode {
  const { slot, wiring, fallback } = props;
  const text = inputText(slot.value);
  if (!/^(-?\d*\.?\d+(e[-+]?\d+)?)?$/i.test(text)) return <TextInput {...props} />;
  return (
    <input
      {...wiring}
      type="number"
      step="any"
      placeholder={inputText(fallback)}
      value={text}
      onInput={whenWhole((typed) => slot.set(numberOrText(typed)))}
    />
  );
}

export function TimeInput(props: InputProps): VNode {
  const { slot, wiring } = props;
  const text = inputText(slot.value);
  if (!/^(\d\d:\d\d(:\d\d)?)?$/.test(text)) return <TextInput {...props} />;
  return <input {...wiring} type="time" value={text} onInput={whenWhole(slot.set)} />;
}

/** A day, and a time if one is wanted. What follows the minutes in the file stays. */
export function DateInput(props: InputProps): VNode {
  const { slot, wiring, fallback } = props;
  const { timezone } = useApp().schema;
  const text = inputText(slot.value) || inputText(fallback).replace("T", " ");
  const [whole, day = "", separator = " ", time = "", seconds = "", zone = ""] = ISO_DATE.exec(text) ?? [];
  if (text && !whole) return <TextInput {...props} />;
  const set = (newDay: string, newTime: string): void =>
    slot.set(newDay && (newTime ? newDay + separator + newTime + seconds + zone : newDay));
  return (
    <div class="date">
      <input
        {...wiring}
        type="date"
        max="9999-12-31"
        value={day}
        onInput={whenWhole((typed) => set(typed, time))}
      />
      <input
        type="time"
        aria-label="Time of day"
        title={zone || timezone || "UTC"}
        disabled={!day}
        value={time}
        onInput={whenWhole((typed) => set(day, typed))}
      />
    </div>
  );
}

export function Checkbox({ slot, wiring, fallback }: InputProps): VNode {
  return (
    <input
      {...wiring}
      type="checkbox"
      checked={isTrue(slot.value ?? fallback)}
      onChange={(event) => slot.set(event.currentTarget.checked)}
    />
  );
}

/** `options` are labels by value. A value that is none of them still shows. */
export function Select({
  slot,
  wiring,
  fallback,
  options,
}: InputProps & { options: ReadonlyMap<string, string> }): VNode {
  const text = inputText(slot.value);
  const all = new Map([
    [
      "",
      fallback === undefined ? "–" : `Default (${options.get(inputText(fallback)) ?? inputText(fallback)})`,
    ],
    ...options,
  ]);
  if (!all.has(text)) all.set(text, text);
  return (
    <select {...wiring} value={text} onChange={(event) => slot.set(numberOrText(event.currentTarget.value))}>
      {[...all].map(([value, label]) => (
        <option key={value} value={value}>
          {label}
        </option>
      ))}
    </select>
  );
}
