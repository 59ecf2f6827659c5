import type { ComponentChildren, VNode } from "preact";
import { useRef } from "preact/hooks";
import type { Field } from "../../../src/interface/site.js";
import { isTextField, pointsAtItem } from "../../../src/schema/fields/field-types.js";
import { pathOfField } from "../../../src/schema/keys/lookup.js";
import { readAt } from "../../../src/schema/values/data.js";
import type { KeyPath } from "../../../src/schema/values/source.js";
import { groupBy, toList } from "../../../src/support/collections.js";
import { IconButton } from "../parts/icon.js";
import { Box, Control } from "./control.js";
import { FIELD_INPUTS, type FieldInput } from "./field-inputs.js";
import type { InputProps } from "./inputs.js";
import { inputText, type Slot, slotAt, slotIn, useForm } from "./values.js";

interface FieldProps {
  readonly field: Field;
  readonly slot: Slot;
}

/** The fields of one row of a group. With layouts, they depend on the layout that the row names. */
function fieldsOf({ fields, layouts }: Field, row: unknown): Field[] {
  return Object.values(layouts?.[inputText(readAt(row, ["layout"]))]?.fields ?? fields);
}

function RowFields({ field, slot }: FieldProps): VNode {
  return (
    <div class="controls">
      {fieldsOf(field, slot.value).map((inner) => (
        <FieldControl key={inner.name} field={inner} slot={slotIn(slot, inner.name)} />
      ))}
    </div>
  );
}

/** The "Add" buttons of a list: each one's label, and the row that it adds. There is one for each layout. */
function newRowsOf({ layouts, type, label }: Field): [string, unknown][] {
  if (layouts)
    return Object.values(layouts).map((layout) => [`Add ${layout.label}`, { layout: layout.name }]);
  return [[`Add to ${label}`, type === "group" ? {} : null]];
}

let lastRowKey = 0;

/** A repeater, or a list of single values. */
function Rows({ field, slot }: FieldProps): VNode {
  const buttons = useRef<HTMLDivElement>(null);
  const rows = toList(slot.value);
  const list: Slot = { ...slot, value: rows };
  // Each row has a key that moves with it, and so do its running uploads, its undo history and its half-typed text.
  const keys = useRef<number[]>([]);
  keys.current = rows.map((_, index) => keys.current[index] ?? ++lastRowKey);
  function arrange(change: <T>(items: readonly T[]) => T[]): void {
    keys.current = change(keys.current);
    slot.set(change(rows));
  }
  function remove(index: number): void {
    arrange((items) => items.toSpliced(index, 1));
    // The focused button goes with its row, so the focus moves to "Add".
    setTimeout(() => buttons.current?.querySelector("button")?.focus({ preventScroll: true }));
  }
  function move(from: number, to: number): void {
    const button = document.activeElement as HTMLElement | null;
    arrange((items) => items.toSpliced(from, 1).toSpliced(to, 0, ...items.slice(from, from + 1)));
    // An element loses the focus when it is moved.
    setTimeout(() => button?.focus());
  }
  return (
    <>
      <ol class="repeater">
        {rows.map((row, index) => {
          const name = `${field.layouts?.[inputText(readAt(row, ["layout"]))]?.label ?? "Row"} ${index + 1}`;
          return (
            <li key={keys.current[index]}>
              <header>
                <span>{name}</span>
                <IconButton
                  icon="up"
                  label={`Move ${name} up`}
                  disabled={index === 0}
                  onClick={() => move(index, index - 1)}
                />
                <IconButton
                  icon="down"
                  label={`Move ${name} down`}
                  disabled={index === rows.length - 1}
                  onClick={() => move(index, index + 1)}
                />
                <IconButton icon="close" label={`Remove ${name}`} onClick={() => remove(index)} />
              </header>
              {field.type === "group" ? (
                <RowFields field={field} slot={slotIn(list, index)} />
              ) : (
                <FieldControl
                  field={{ ...field, list: false, required: false, description: "", default: undefined }}
                  slot={slotIn(list, index)}
                />
              )}
            </li>
          );
        })}
      </ol>
      <div class="buttons" ref={buttons}>
        {newRowsOf(field).map(([label, row]) => (
          <button
            key={label}
            type="button"
            disabled={rows.length >= Number(field.max)}
            onClick={() => slot.set([...rows, row])}
          >
            {label}
          </button>
        ))}
      </div>
    </>
  );
}

/** The paths inside a field that have controls of their own, and so show their own problems. */
function innerPathsOf({ field, slot }: FieldProps): KeyPath[] {
  const rows = field.list
    ? toList(slot.value).map((row, index) => ({ row, path: [...slot.path, index] }))
    : [{ row: slot.value, path: slot.path }];
  if (field.type === "group")
    return rows.flatMap(({ row, path }) => fieldsOf(field, row).map(({ name }) => [...path, name]));
  const hasRows = field.list && !FIELD_INPUTS[field.type].ListInput;
  return hasRows ? rows.map(({ path }) => path) : [];
}

/** One field with its label, its help text and its problems. */
export function FieldControl({ field, slot }: FieldProps): VNode {
  const { type, list } = field;
  const {
    Input,
    ListInput,
    isWide = false,
  }: Partial<FieldInput> = type === "group" ? { isWide: true } : FIELD_INPUTS[type];

  function inputs(wiring: InputProps["wiring"]): ComponentChildren {
    if (list)
      return ListInput ? (
        <ListInput field={field} slot={slot} wiring={wiring} />
      ) : (
        <Rows field={field} slot={slot} />
      );
    if (!Input) return <RowFields field={field} slot={slot} />;
    return <Input field={field} slot={slot} wiring={wiring} fallback={field.default} />;
  }

  return (
    <Control
      label={field.label}
      slot={slot}
      help={field.description}
      isRequired={field.required}
      isGroup={type === "group" || (list && !pointsAtItem(field))}
      innerPaths={innerPathsOf({ field, slot })}
      class={`type-${type} ${list || isWide ? "wide" : ""}`}
    >
      {inputs}
    </Control>
  );
}

/** The type's declared fields, grouped by their `box` option. */
export function FieldBoxes(): VNode {
  const form = useForm();
  const slotOf = (field: Field): Slot =>
    slotAt(
      form,
      pathOfField(form.data, field.name),
      isTextField(field) ? undefined : pathOfField(form.opened.original?.data ?? {}, field.name),
    );
  return (
    <>
      {[...groupBy(form.section?.fields ?? [], ({ box }) => box ?? "Details")].map(([heading, fields]) => (
        <Box key={heading} heading={heading}>
          {fields.map((field) => (
            <FieldControl key={field.name} field={field} slot={slotOf(field)} />
          ))}
        </Box>
      ))}
    </>
  );
}
