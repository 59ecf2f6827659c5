import type { ComponentChildren, VNode } from "preact";
import { useRef, useState } from "preact/hooks";
import { pathOfField, readAt } from "../../../src/changes/data.js";
import type { Field } from "../../../src/interface/site.js";
import { groupBy, toList } from "../../../src/support/collections.js";
import { MarkdownEditor } from "../body/markdown-editor.js";
import { IconButton } from "../parts/icon.js";
import { Box, Control } from "./control.js";
import { FileInput } from "./file-input.js";
import {
  Checkbox,
  DateInput,
  type InputProps,
  NumberInput,
  Select,
  TextArea,
  TextInput,
  TimeInput,
} from "./inputs.js";
import { Checkboxes, type Choices, PickMany, PickOne, postChoices, termChoices } from "./pickers.js";
import { type Form, inputText, type Slot, slotAt, slotIn, useForm } from "./values.js";

interface FieldProps {
  readonly field: Field;
  readonly slot: Slot;
}

const TEXT_TYPES = ["string", "text", "markdown"];
const WIDE_TYPES = ["text", "markdown", "group"];

const labelsOf = ({ options, optionLabels }: Field): Map<string, string> =>
  new Map(options.map((value) => [value, inputText(readAt(optionLabels, [value])) || value]));

function choicesFor(form: Form, { type, to }: Field): Choices {
  return type === "term" ? termChoices(form, to[0] ?? "") : postChoices(form, to);
}

function Input({ field, ...props }: InputProps & { field: Field }): VNode {
  const form = useForm();
  switch (field.type) {
    case "text":
      return <TextArea {...props} />;
    case "markdown":
      return (
        <MarkdownEditor
          label={field.label}
          describedBy={props.wiring["aria-describedby"]}
          text={inputText(props.slot.value)}
          onChange={props.slot.set}
        />
      );
    case "number":
      return <NumberInput {...props} />;
    case "boolean":
      return <Checkbox {...props} />;
    case "date":
      return <DateInput {...props} fallback={undefined} />;
    case "time":
      return <TimeInput {...props} />;
    case "select":
      return <Select {...props} options={labelsOf(field)} />;
    case "image":
    case "file":
      return <FileInput {...props} isImage={field.type === "image"} />;
    case "reference":
    case "term":
      return <PickOne {...props} choices={choicesFor(form, field)} />;
    default:
      return (
        <TextInput
          {...props}
          inputMode={field.type === "url" || field.type === "email" ? field.type : undefined}
        />
      );
  }
}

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

/** A row of each layout, or else an empty one, by the label of its button. */
function newRowsOf({ layouts, type, label }: Field): [string, unknown][] {
  if (layouts)
    return Object.values(layouts).map((layout) => [`Add ${layout.label}`, { layout: layout.name }]);
  return [[`Add to ${label}`, type === "group" ? {} : null]];
}

/** A repeater, or a list of single values. */
function Rows({ field, slot }: FieldProps): VNode {
  // An editor inside a row keeps a history, which must not pass to the row that takes its place.
  const [arrangement, setArrangement] = useState(0);
  const buttons = useRef<HTMLDivElement>(null);
  const rows = toList(slot.value);
  const list: Slot = { ...slot, value: rows };
  function arrange(arranged: readonly unknown[]): void {
    setArrangement(arrangement + 1);
    slot.set(arranged);
  }
  function remove(index: number): void {
    arrange(rows.toSpliced(index, 1));
    // The button that was pressed may be gone.
    if (index === rows.length - 1) setTimeout(() => buttons.current?.querySelector("button")?.focus());
  }
  const move = (from: number, to: number): void =>
    arrange(rows.toSpliced(from, 1).toSpliced(to, 0, rows[from]));
  return (
    <>
      <ol class="repeater">
        {rows.map((row, index) => {
          const name = `${field.layouts?.[inputText(readAt(row, ["layout"]))]?.label ?? "Row"} ${index + 1}`;
          return (
            <li key={index}>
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
                <RowFields key={arrangement} field={field} slot={slotIn(list, index)} />
              ) : (
                <FieldControl
                  key={arrangement}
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

function FieldControl({ field, slot }: FieldProps): VNode {
  const form = useForm();
  const { type, list } = field;
  const isPicked = type === "reference" || type === "term";
  const rowPaths = list
    ? toList(slot.value).map((row, index) => ({ row, path: [...slot.path, index] }))
    : [{ row: slot.value, path: slot.path }];
  const innerPaths =
    type === "group"
      ? rowPaths.flatMap(({ row, path }) => fieldsOf(field, row).map(({ name }) => [...path, name]))
      : rowPaths.flatMap(({ path }) => (list && !isPicked && type !== "select" ? [path] : []));

  function inputs(wiring: InputProps["wiring"]): ComponentChildren {
    if (!list)
      return type === "group" ? (
        <RowFields field={field} slot={slot} />
      ) : (
        <Input field={field} slot={slot} wiring={wiring} fallback={field.default} />
      );
    if (isPicked) return <PickMany slot={slot} wiring={wiring} choices={choicesFor(form, field)} />;
    if (type === "select")
      return (
        <Checkboxes slot={slot} options={[...labelsOf(field)].map(([value, label]) => ({ value, label }))} />
      );
    return <Rows field={field} slot={slot} />;
  }

  return (
    <Control
      label={field.label}
      slot={slot}
      help={field.description}
      isRequired={field.required}
      isGroup={type === "group" || (list && !isPicked)}
      innerPaths={innerPaths}
      class={`type-${type} ${list || WIDE_TYPES.includes(type) ? "wide" : ""}`}
    >
      {inputs}
    </Control>
  );
}

/** The declared fields, each in its box. */
export function FieldBoxes(): VNode {
  const form = useForm();
  const slotOf = ({ name, type }: Field): Slot =>
    slotAt(
      form,
      pathOfField(form.data, name),
      TEXT_TYPES.includes(type) ? undefined : pathOfField(form.opened.original?.data ?? {}, name),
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
