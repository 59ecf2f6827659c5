import type { InputHTMLAttributes, VNode } from "preact";
import { useLayoutEffect, useRef } from "preact/hooks";
import { readBoolean } from "../../../src/schema/values/plain.js";
import { useApp } from "../app.js";
import type { Wiring } from "./control.js";
import { inputText, numberOrText, type Slot } from "./values.js";

export interface InputProps {
  readonly slot: Slot;
  readonly wiring: Wiring;
  /** The value that applies while the input is empty, such as a field's default. It shows as a placeholder. */
  readonly fallback?: unknown;
}

const ISO_DATE = /^(\d{4}-\d\d-\d\d)(?:([T ])(\d\d:\d\d)(:[\d.]+)?\s*(Z|[+-][\d:]+)?)?$/;

type ParsedInputProps = Pick<
  InputHTMLAttributes,
  "step" | "max" | "placeholder" | "title" | "disabled" | "aria-label"
> & {
  readonly type: "date" | "time" | "number";
  readonly text: string;
  onText(text: string): void;
};

/**
 * An input whose text the browser parses. The browser gives half-typed text as an empty value, which must neither
 * clear the form's value nor be overwritten by it. `unfinished.ts` refuses to save such an input.
 */
function ParsedInput({ text, onText, ...attributes }: ParsedInputProps): VNode {
  const input = useRef<HTMLInputElement>(null);
  useLayoutEffect(() => {
    if (input.current && input.current.value !== text) input.current.value = text;
  }, [text]);
  function commit(): void {
    if (input.current && !input.current.validity.badInput && input.current.value !== text)
      onText(input.current.value);
  }
  // Clearing the last part of a half-typed date fires no `input` event.
  return <input {...attributes} ref={input} onInput={commit} onKeyUp={commit} onBlur={commit} />;
}

export function TextInput({
  slot,
  wiring,
  fallback,
  inputMode,
}: InputProps & { inputMode?: "url" | "email" }): VNode {
  // A single-line input would drop the line breaks.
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

/** A browser's number input hides a value that it cannot parse, so such a value is shown in a text input. */
export function NumberInput(props: InputProps): VNode {
  const { slot, wiring, fallback } = props;
  const text = inputText(slot.value);
  if (!/^(-?\d*\.?\d+(e[-+]?\d+)?)?$/i.test(text)) return <TextInput {...props} />;
  return (
    <ParsedInput
      {...wiring}
      type="number"
      step="any"
      placeholder={inputText(fallback)}
      text={text}
      onText={(typed) => slot.set(numberOrText(typed))}
    />
  );
}

export function TimeInput(props: InputProps): VNode {
  const { slot, wiring } = props;
  const text = inputText(slot.value);
  if (!/^(\d\d:\d\d(:\d\d)?)?$/.test(text)) return <TextInput {...props} />;
  return <ParsedInput {...wiring} type="time" text={text} onText={slot.set} />;
}

/** A date with an optional time. Seconds and a time zone in the file's value are kept. */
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
      <ParsedInput {...wiring} type="date" max="9999-12-31" text={day} onText={(typed) => set(typed, time)} />
      <ParsedInput
        type="time"
        aria-label="Time of day"
        title={zone || timezone || "UTC"}
        disabled={!day}
        text={time}
        onText={(typed) => set(day, typed)}
      />
    </div>
  );
}

export function Checkbox({ slot, wiring, fallback }: InputProps): VNode {
  return (
    <input
      {...wiring}
      type="checkbox"
      checked={readBoolean(slot.value ?? fallback) === true}
      onChange={(event) => slot.set(event.currentTarget.checked)}
    />
  );
}

/** `options` maps values to labels. A value in the file that is not among them is added, so that it is not lost. */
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
