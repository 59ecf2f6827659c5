import type { VNode } from "preact";
import type { FieldType } from "../../../src/interface/options.js";
import type { Field } from "../../../src/interface/site.js";
import { readAt } from "../../../src/schema/values/data.js";
import { MarkdownEditor } from "../body/markdown-editor.js";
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
import { Checkboxes, PickMany, PickOne, postChoices, termChoices } from "./pickers.js";
import { inputText, useForm } from "./values.js";

export type FieldInputProps = InputProps & { readonly field: Field };

/** How the editor shows one field type. */
export interface FieldInput {
  /** Edits a single value. */
  Input(props: FieldInputProps): VNode;
  /** Edits the whole of a field with `list: true`. Without it, each value gets a row with its own `Input`. */
  ListInput?(props: FieldInputProps): VNode;
  /** True if the input takes the form's whole width. */
  readonly isWide?: boolean;
}

/** A select's labels by value. An option with no label shows its value. */
function labelsOf({ options, optionLabels }: Field): Map<string, string> {
  return new Map(options.map((value) => [value, inputText(readAt(optionLabels, [value])) || value]));
}

/** The input for each field type. A group has none: `fields.tsx` draws the fields inside it. */
export const FIELD_INPUTS: Readonly<Record<Exclude<FieldType, "group">, FieldInput>> = {
  string: { Input: TextInput },
  text: { Input: TextArea, isWide: true },
  markdown: {
    Input: ({ field, slot, wiring }) => (
      <MarkdownEditor
        label={field.label}
        describedBy={wiring["aria-describedby"]}
        text={inputText(slot.value)}
        onChange={slot.set}
      />
    ),
    isWide: true,
  },
  number: { Input: NumberInput },
  boolean: { Input: Checkbox },
  date: { Input: (props) => <DateInput {...props} fallback={undefined} /> },
  time: { Input: TimeInput },
  url: { Input: (props) => <TextInput {...props} inputMode="url" /> },
  email: { Input: (props) => <TextInput {...props} inputMode="email" /> },
  select: {
    Input: (props) => <Select {...props} options={labelsOf(props.field)} />,
    ListInput: ({ field, slot }) => (
      <Checkboxes slot={slot} options={[...labelsOf(field)].map(([value, label]) => ({ value, label }))} />
    ),
  },
  image: { Input: (props) => <FileInput {...props} isImage /> },
  file: { Input: (props) => <FileInput {...props} isImage={false} /> },
  reference: {
    Input: (props) => <PickOne {...props} choices={postChoices(useForm(), props.field.to)} />,
    ListInput: (props) => <PickMany {...props} choices={postChoices(useForm(), props.field.to)} />,
  },
  term: {
    Input: (props) => <PickOne {...props} choices={termChoices(useForm(), props.field.to[0] ?? "")} />,
    ListInput: (props) => <PickMany {...props} choices={termChoices(useForm(), props.field.to[0] ?? "")} />,
  },
};
