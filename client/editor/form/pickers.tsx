import type { VNode } from "preact";
import { useState } from "preact/hooks";
import type { Option } from "../../../src/editor/protocol.js";
import { namesIn, withNames } from "../../../src/schema/keys/terms.js";
import { unique } from "../../../src/support/collections.js";
import { toggled, useApp } from "../app.js";
import { Combobox } from "../parts/combobox.js";
import { IconButton } from "../parts/icon.js";
import { call, useCall } from "../server.js";
import type { InputProps } from "./inputs.js";
import { type Form, inputText, type Slot, useForm } from "./values.js";

/** Where a picker's options come from. */
export interface Choices {
  readonly allowsNew: boolean;
  find(search: string): Promise<readonly Option[]>;
  labelOf(written: string): string | undefined;
}

export function postChoices(
  { opened, edited, facts }: Form,
  types: readonly string[],
  as?: "parent",
): Choices {
  return {
    allowsNew: false,
    find: (search) =>
      call("posts", { search, types, as, language: opened.language, from: edited.address.file }),
    labelOf: (written) => (Object.hasOwn(facts.titles, written) ? facts.titles[written] : undefined),
  };
}

export function termChoices({ opened, edited, facts }: Form, taxonomy: string, as?: "parent"): Choices {
  return {
    allowsNew: !as,
    find: async (search) =>
      (await call("terms", { search, taxonomy, language: opened.language, from: as && edited.address.file }))
        .items,
    labelOf: (written) => facts.terms[`${taxonomy}/${written}`]?.split(" > ").at(-1),
  };
}

function namesOf({ value, path }: Slot): string[] {
  return namesIn(value, path.at(-1));
}

function setNames(slot: Slot, names: readonly string[]): void {
  const key = String(slot.path.at(-1));
  slot.set(withNames({ [key]: slot.value }, [key], names)[key]);
}

/**
 * Looks up the labels of picked values. A label is cached when its option is picked, because the server only
 * reports it with the next preview.
 */
function useLabels(choices: Choices): [(written: string) => string, (option: Option) => void] {
  const [picked, setPicked] = useState<ReadonlyMap<string, string>>(new Map());
  return [
    (written) => choices.labelOf(written) ?? picked.get(written) ?? written,
    ({ value, label }) => setPicked(new Map(picked).set(value, label)),
  ];
}

export function PickOne({ slot, wiring, fallback, choices }: InputProps & { choices: Choices }): VNode {
  const [labelOf, remember] = useLabels(choices);
  const written = inputText(slot.value);
  function pick(option: Option | undefined): void {
    if (option) remember(option);
    slot.set(option?.value ?? "");
  }
  return (
    <Combobox
      {...wiring}
      allowsNew={choices.allowsNew}
      find={choices.find}
      text={written ? labelOf(written) : inputText(fallback)}
      placeholder="Search"
      keepsText
      onPick={pick}
    />
  );
}

export function PickMany({
  slot,
  wiring,
  choices,
  hidden = [],
}: InputProps & { choices: Choices; hidden?: readonly string[] }): VNode {
  const [labelOf, remember] = useLabels(choices);
  const names = namesOf(slot);
  function remove(name: string): void {
    document.getElementById(wiring.id)?.focus();
    setNames(slot, toggled(names, name));
  }
  function add(option: Option | undefined): void {
    if (!option || names.includes(option.value)) return;
    remember(option);
    // As in WordPress, commas separate typed names. Authors are exempt, since a name may contain one.
    const added = option.isNew ? namesOf({ ...slot, value: option.value }) : [option.value];
    setNames(slot, unique([...names, ...added]));
  }
  return (
    <>
      <Combobox
        {...wiring}
        allowsNew={choices.allowsNew}
        find={choices.find}
        placeholder={choices.allowsNew ? "Find or add" : "Search"}
        keepsText
        onPick={add}
      />
      <ul class="chips">
        {names
          .filter((name) => !hidden.includes(name))
          .map((name) => (
            <li key={name}>
              {labelOf(name)}
              <IconButton icon="close" label={`Remove ${labelOf(name)}`} onClick={() => remove(name)} />
            </li>
          ))}
      </ul>
    </>
  );
}

/** A checkbox for each option. `optionOf` maps a name in the file to the value of its option. */
export function Checkboxes({
  slot,
  options,
  optionOf = (name) => name,
}: {
  slot: Slot;
  options: readonly Option[];
  optionOf?(name: string): string;
}): VNode {
  const names = namesOf(slot);
  return (
    <ul class="ticks">
      {options.map(({ value, label, depth = 0 }) => {
        const others = names.filter((name) => optionOf(name) !== value);
        const isChecked = others.length < names.length;
        return (
          <li key={value} style={{ "--depth": depth }}>
            <label class="check">
              <input
                type="checkbox"
                checked={isChecked}
                onChange={() => setNames(slot, isChecked ? others : [...names, value])}
              />
              {label}
            </label>
          </li>
        );
      })}
    </ul>
  );
}

/** A checkbox tree of a taxonomy's first terms, and a search box for finding the rest or adding new ones. */
export function TermTree({ slot, wiring, taxonomy }: InputProps & { taxonomy: string }): VNode {
  const form = useForm();
  const options =
    useCall("terms", { search: "", taxonomy, language: form.opened.language }, useApp().refreshCount).result
      ?.items ?? [];
  const optionOf = (name: string): string => form.facts.terms[`${taxonomy}/${name}`] ?? name;
  const inTree = namesOf(slot).filter((name) => options.some(({ value }) => value === optionOf(name)));
  return (
    <>
      {options.length > 0 && <Checkboxes slot={slot} options={options} optionOf={optionOf} />}
      <PickMany slot={slot} wiring={wiring} choices={termChoices(form, taxonomy)} hidden={inTree} />
    </>
  );
}
