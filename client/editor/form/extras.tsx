import type { VNode } from "preact";
import { useState } from "preact/hooks";
import { type Path, readAt } from "../../../src/changes/data.js";
import { keysFor } from "../../../src/sources/content/core-keys.js";
import { isRecord } from "../../../src/support/collections.js";
import { Box, Control } from "./control.js";
import { FileInput } from "./file-input.js";
import { Checkbox, type InputProps, TextArea, TextInput } from "./inputs.js";
import { type Form, inputText, numberOrText, type Slot, slotAt, useForm } from "./values.js";

const KEYS_WITH_CONTROLS =
  "type taxonomy title slug status draft published excerpt image seo fields terms".split(" ");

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
      <summary>SEO</summary>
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

/** The keys of a form's data that no other control shows. */
function otherPaths({ data, opened, section }: Form): Path[] {
  const { kind, name, fields = [], taxonomies = [], parentTypes = [] } = section ?? {};
  const shown = new Set([
    ...KEYS_WITH_CONTROLS,
    ...(section ? ["order"] : []),
    ...(kind === "post" ? ["date", "template"] : []),
    ...(name === "post" ? ["sticky"] : []),
    ...(parentTypes.length > 0 ? ["parent"] : []),
    ...taxonomies.flatMap((taxonomy) => keysFor({ name: taxonomy })),
  ]);
  const declared = fields.map((field) => field.name.toLowerCase());
  const undeclared = (holder: unknown): string[] =>
    Object.keys(isRecord(holder) ? holder : {}).filter((key) => !declared.includes(key.toLowerCase()));
  const whole = { ...opened.data, ...data };
  return [
    ...undeclared(whole).flatMap((key) => (shown.has(key.toLowerCase()) ? [] : [[key]])),
    ...undeclared(readAt(whole, ["fields"])).map((key) => ["fields", key]),
  ];
}

/** A list or a set of keys is edited as JSON, and changes only while that is valid. */
function JsonInput({ slot, wiring }: InputProps): VNode {
  const [typed, setTyped] = useState<{ text: string; isValid: boolean }>();
  function onInput(text: string): void {
    try {
      slot.set(JSON.parse(text));
      setTyped({ text, isValid: true });
    } catch {
      setTyped({ text, isValid: false });
    }
  }
  const isBroken = typed?.isValid === false;
  return (
    <>
      <textarea
        {...wiring}
        class="code"
        aria-invalid={isBroken}
        value={typed?.text ?? JSON.stringify(slot.value, null, 2)}
        onInput={(event) => onInput(event.currentTarget.value)}
        onBlur={() => isBroken || setTyped(undefined)}
      />
      {isBroken && <p class="help">This is not valid JSON, so the last valid value is kept.</p>}
    </>
  );
}

function OtherKey({ path }: { path: Path }): VNode {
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
