import type { VNode } from "preact";
import type { Section } from "../../../src/editor/protocol.js";
import { resolveField } from "../../../src/schema/fields/declare.js";
import {
  STATUSES,
  type Status,
  type StatusContext,
  statesStatus,
  statusOfData,
  withoutStatus,
  withStatus,
} from "../../../src/schema/keys/status.js";
import { KEYS, type KeyName } from "../../../src/schema/keys/table.js";
import { pathOfTerms } from "../../../src/schema/keys/terms.js";
import { readAt } from "../../../src/schema/values/data.js";
import { isEmpty } from "../../../src/schema/values/plain.js";
import { STATUS_LABELS, screenUrl, sectionNamed, useApp } from "../app.js";
import { Box, Control } from "./control.js";
import { FieldControl } from "./fields.js";
import { FileInput } from "./file-input.js";
import { Checkbox, DateInput, Select } from "./inputs.js";
import { PickMany, PickOne, postChoices, TermTree, termChoices } from "./pickers.js";
import { type Form, type Slot, slotAt, useForm } from "./values.js";

/** Whether the type's `supports` has a feature, such as "revisions". */
export function supports({ section }: Form, part: string): boolean {
  return section?.supports.includes(part) ?? true;
}

/** The keys in the form of an archive's introduction, which belongs to no section. */
const INTRODUCTION_KEYS: readonly KeyName[] = ["title", "slug", "status", "excerpt", "image", "seo"];

/** Whether the form has a control for a built-in key. */
export function offers({ section }: Form, name: KeyName): boolean {
  return section?.keys.includes(name) ?? INTRODUCTION_KEYS.includes(name);
}

export function labelOfKey(name: KeyName): string {
  return KEYS[name].control?.label ?? name;
}

/** The keys whose controls are placed by hand. Any other key that has a control is shown under "Attributes". */
const PLACED_KEYS: readonly KeyName[] = [
  "title",
  "slug",
  "status",
  "date",
  "sticky",
  "parent",
  "template",
  "excerpt",
  "image",
  "seo",
];

/** The slot of a built-in key whose value a translation inherits from its original. */
const inheritedSlot = (form: Form, key: string): Slot => slotAt(form, [key], [key]);

export function statusContext({ edited, opened, section }: Form): StatusContext {
  const { fields = [], taxonomies = [] } = section ?? {};
  const declared = [...fields.map(({ name }) => name), ...taxonomies];
  return { name: edited.address.file ?? "", declared, original: opened.original?.status };
}

/** A status of undefined makes a translation follow its original again. */
export function setStatus(form: Form, status: Status | undefined): void {
  form.change(({ data }) => ({
    data: status
      ? withStatus(data ?? {}, status, statusContext(form))
      : withoutStatus(data ?? {}, statusContext(form)),
  }));
}

/**
 * The status that the post will have. Between "Published" and "Scheduled" the date decides, whatever the file says.
 * "Scheduled" stays while the author has chosen it and not yet given a date, because that save is refused.
 */
function trueStatus({ facts, opened, data }: Form, written: Status): Status {
  const isJustScheduled =
    readAt(data, ["status"]) === "future" && readAt(opened.data, ["status"]) !== "future";
  if (isJustScheduled || (written !== "publish" && written !== "future")) return written;
  return facts.status === "publish" || facts.status === "future" ? facts.status : written;
}

function statusHelp(form: Form, written: Status): string | undefined {
  const { facts, data } = form;
  const password = readAt(data, ["password"]);
  if (!isEmpty(password) && password !== false)
    return "It has a password, so it is not published whatever its status.";
  if (facts.status === "future") return "Scheduled: the first build after its date publishes it.";
  if (written !== "future") return undefined;
  return trueStatus(form, written) === "future"
    ? "Give it a date in the future."
    : "Its date has passed, so it is published. To schedule it, give it a date in the future.";
}

function Publishing(): VNode {
  const form = useForm();
  const { facts, section } = form;
  const written = statusOfData(form.data, statusContext(form));
  const status = trueStatus(form, written);
  const { original } = form.opened;
  const isInherited = original && !statesStatus(form.data, statusContext(form));
  const isPost = section?.kind === "post";
  const date = inheritedSlot(form, "date");
  const sticky = inheritedSlot(form, "sticky");
  return (
    <Box heading="Publishing">
      <Control label={labelOfKey("status")} slot={slotAt(form, ["status"])} help={statusHelp(form, written)}>
        {(wiring) => (
          <select
            {...wiring}
            value={isInherited ? "" : status}
            onChange={(event) =>
              setStatus(
                form,
                STATUSES.find((each) => each === event.currentTarget.value),
              )
            }
          >
            {original && (
              <option value="">
                As its original: {STATUS_LABELS[isInherited ? status : original.status]}
              </option>
            )}
            {Object.entries(STATUS_LABELS)
              .filter(([value]) => value === status || (value !== "trash" && (isPost || value !== "future")))
              .map(([value, label]) => (
                <option key={value} value={value}>
                  {label}
                </option>
              ))}
          </select>
        )}
      </Control>
      {offers(form, "date") && (
        <Control label={labelOfKey("date")} slot={date}>
          {(wiring) => <DateInput slot={date} wiring={wiring} fallback={facts.date} />}
        </Control>
      )}
      {offers(form, "sticky") && (
        <Control label={labelOfKey("sticky")} slot={sticky} class="type-boolean">
          {(wiring) => <Checkbox slot={sticky} wiring={wiring} />}
        </Control>
      )}
    </Box>
  );
}

/** A built-in key, shown like a custom field of the same type. */
function KeyControl({ name }: { name: KeyName }): VNode {
  const form = useForm();
  const {
    names: [key],
    type,
    inherit,
    control,
  } = KEYS[name];
  const field = resolveField(key, { type, label: labelOfKey(name), default: control?.placeholder }, []);
  return (
    <FieldControl field={field} slot={inherit === "never" ? slotAt(form, [key]) : inheritedSlot(form, key)} />
  );
}

function Attributes({ section }: { section: Section }): VNode | null {
  const form = useForm();
  const { templates } = useApp().schema;
  const parent = inheritedSlot(form, "parent");
  const template = inheritedSlot(form, "template");
  const choices =
    section.kind === "post"
      ? postChoices(form, section.parentTypes, "parent")
      : termChoices(form, section.name, "parent");
  const hasParent = offers(form, "parent");
  const hasTemplate = offers(form, "template") && (templates.length > 0 || template.value !== undefined);
  const otherKeys = section.keys.filter((name) => !PLACED_KEYS.includes(name));
  if (!hasParent && !hasTemplate && otherKeys.length === 0) return null;
  return (
    <Box heading="Attributes">
      {hasParent && (
        <Control
          label={labelOfKey("parent")}
          slot={parent}
          help={
            !parent.value && form.facts.parent && !form.opened.original
              ? "It is in that one’s folder. To have no parent, the file must move out of it."
              : undefined
          }
        >
          {(wiring) => (
            <PickOne slot={parent} wiring={wiring} choices={choices} fallback={form.facts.parent} />
          )}
        </Control>
      )}
      {hasTemplate && (
        <Control label={labelOfKey("template")} slot={template}>
          {(wiring) => (
            <Select
              slot={template}
              wiring={wiring}
              options={new Map(templates.map((name) => [name, name]))}
            />
          )}
        </Control>
      )}
      {otherKeys.map((name) => (
        <KeyControl key={name} name={name} />
      ))}
    </Box>
  );
}

function Terms({ taxonomy, fieldNames }: { taxonomy: Section; fieldNames: readonly string[] }): VNode {
  const form = useForm();
  const { name, label, isHierarchical } = taxonomy;
  const slot = slotAt(
    form,
    pathOfTerms(form.data, name, fieldNames),
    pathOfTerms(form.opened.original?.data ?? {}, name, fieldNames),
  );
  return (
    <div class="box">
      <Control label={label} slot={slot} class="alone">
        {(wiring) =>
          isHierarchical ? (
            <TermTree slot={slot} wiring={wiring} taxonomy={name} />
          ) : (
            <PickMany slot={slot} wiring={wiring} choices={termChoices(form, name)} />
          )
        }
      </Control>
    </div>
  );
}

function Translations(): VNode | null {
  const { translations, language } = useForm().opened;
  const { languages } = useApp().schema;
  const labelOf = (code: string): string => languages.find((each) => each.code === code)?.label ?? code;
  if (languages.length < 2) return null;
  return (
    <Box heading="Languages">
      <ul class="versions">
        <li>
          <strong>{labelOf(language)}</strong> <span class="quiet">This one</span>
        </li>
        {translations.map(({ language: code, address, status }) => (
          <li key={code}>
            <a href={screenUrl(address)}>{status ? labelOf(code) : `Translate into ${labelOf(code)}`}</a>
            {status && <span class="quiet">{STATUS_LABELS[status]}</span>}
          </li>
        ))}
      </ul>
    </Box>
  );
}

export function Sidebar(): VNode {
  const form = useForm();
  const { schema } = useApp();
  const { section } = form;
  const image = inheritedSlot(form, "image");
  const taxonomies = section?.taxonomies
    .filter((name) => name !== "author" || supports(form, "author"))
    .flatMap((name) => sectionNamed(schema, name) ?? []);
  return (
    <div class="sidebar">
      <Publishing />
      <Translations />
      {section && <Attributes section={section} />}
      {taxonomies?.map((taxonomy) => (
        <Terms
          key={taxonomy.name}
          taxonomy={taxonomy}
          fieldNames={section?.fields.map(({ name }) => name) ?? []}
        />
      ))}
      {offers(form, "image") && (
        <div class="box">
          <Control label={labelOfKey("image")} slot={image} class="alone">
            {(wiring) => <FileInput slot={image} wiring={wiring} isImage />}
          </Control>
        </div>
      )}
    </div>
  );
}
