import type { VNode } from "preact";
import { useState } from "preact/hooks";
import { keysOf, STRUCTURAL_KEYS } from "../../../src/schema/keys/lookup.js";
import { isStatusKey } from "../../../src/schema/keys/status.js";
import { termKeysOf } from "../../../src/schema/keys/terms.js";
import { readAt } from "../../../src/schema/values/data.js";
import type { KeyPath } from "../../../src/schema/values/source.js";
import { isRecord } from "../../../src/support/collections.js";
import { Box, Control } from "./control.js";
import { FileInput } from "./file-input.js";
import { Checkbox, type InputProps, TextArea, TextInput } from "./inputs.js";
import { labelOfKey, offers, statusContext } from "./sidebar.js";
import { type Form, inputText, isAbout, numberOrText, type Slot, slotAt, useForm } from "./values.js";

export function Seo(): VNode {
  const form = useForm();
  const control = (
    key: string,
    label: string,
    Input: (props: InputProps) => VNode,
    fallback?: string,
  ): VNode => {
    const slot = slotAt(form, ["seo", key]);
    return (
      <Control label={label} slot={slot} class={Input === Checkbox ? "type-boolean wide" : "wide"}>
        {(wiring) => <Input slot={slot} wiring={wiring} fallback={fallback} />}
      </Control>
    );
  };
  return (
    <details class="box" open={readAt(form.opened.data, ["seo"]) !== undefined}>
      <summary>{labelOfKey("seo")}</summary>
      <div class="controls">
        {control("title", "Headline in search results", TextInput, form.facts.title)}
        {control("description", "Summary in search results", TextArea)}
        {control("image", "Picture for sharing", ImageInput)}
        {control("canonical", "Canonical URL", TextInput)}
        {control("noindex", "Hide from search engines", Checkbox)}
      </div>
    </details>
  );
}

function ImageInput(props: InputProps): VNode {
  return <FileInput {...props} isImage />;
}

/** The built-in keys that have a control in this form, or whose control the type's `supports` has turned off. */
function builtInKeysIn(form: Form): string[] {
  const rows = keysOf(form.section?.kind === "post");
  return rows.flatMap(([name, { names, control }]) =>
    control && (offers(form, name) || control.support) ? names[0] : [],
  );
}

/** The keys in the file that no other control shows. */
function otherPaths(form: Form): KeyPath[] {
  const { data, opened, section } = form;
  const { fields = [], taxonomies = [] } = section ?? {};
  const shown = new Set([
    ...STRUCTURAL_KEYS,
    ...builtInKeysIn(form),
    ...taxonomies.flatMap((name) => termKeysOf({ name })),
  ]);
  const declared = fields.map((field) => field.name.toLowerCase());
  const undeclared = (holder: unknown): string[] =>
    Object.keys(isRecord(holder) ? holder : {}).filter((key) => !declared.includes(key.toLowerCase()));
  // An ID has no control of its own, but a URL may need one.
  const needsId = form.facts.problems.some((problem) => isAbout(problem, ["id"]));
  const whole = {
    ...opened.data,
    ...data,
    ...(needsId && readAt(data, ["id"]) === undefined && { id: null }),
  };
  return [
    ...undeclared(whole).flatMap((key) =>
      shown.has(key.toLowerCase()) || isStatusKey(whole, key, statusContext(form)) ? [] : [[key]],
    ),
    ...undeclared(readAt(whole, ["fields"])).map((key) => ["fields", key]),
  ];
}

/** Edits a list or a set of keys as JSON. The form cannot be saved while the text is not valid JSON. */
function JsonInput({ slot, wiring }: InputProps): VNode {
  const [typed, setTyped] = useState<string>();
  function onInput(input: HTMLTextAreaElement): void {
    setTyped(input.value);
    try {
      slot.set(input.value.trim() === "" ? null : JSON.parse(input.value));
      input.setCustomValidity("");
    } catch {
      input.setCustomValidity("This is not valid JSON. Check its brackets, quotes and commas.");
    }
  }
  return (
    <textarea
      {...wiring}
      class="code"
      value={typed ?? JSON.stringify(slot.value, null, 2)}
      onInput={(event) => onInput(event.currentTarget)}
      onBlur={(event) => event.currentTarget.checkValidity() && setTyped(undefined)}
    />
  );
}

function OtherKey({ path }: { path: KeyPath }): VNode {
  const form = useForm();
  const slot = slotAt(form, path);
  const saved = readAt(form.opened.data, path);
  const isNested = typeof saved === "object" && saved !== null;
  const keepingNumbers: Slot = { ...slot, set: (text) => slot.set(numberOrText(inputText(text))) };
  return (
    <Control
      label={String(path.at(-1))}
      slot={slot}
      class={isNested ? "wide" : typeof saved === "boolean" ? "type-boolean" : undefined}
    >
      {(wiring) => {
        if (isNested) return <JsonInput slot={slot} wiring={wiring} />;
        return typeof saved === "boolean" ? (
          <Checkbox slot={slot} wiring={wiring} />
        ) : (
          <TextInput slot={keepingNumbers} wiring={wiring} />
        );
      }}
    </Control>
  );
}

/** Undeclared fields, and built-in keys that have no control, so that the form hides nothing that the file has. */
export function OtherKeys(): VNode | null {
  const paths = otherPaths(useForm());
  if (paths.length === 0) return null;
  return (
    <Box heading="Other keys">
      {paths.map((path) => (
        <OtherKey key={path.join()} path={path} />
      ))}
    </Box>
  );
}
