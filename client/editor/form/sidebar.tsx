import type { VNode } from "preact";
import { pathOfTerms, withStatus } from "../../../src/changes/data.js";
import type { Section } from "../../../src/editor/protocol.js";
import { STATUS_LABELS, screenUrl, sectionNamed, useApp } from "../app.js";
import { Box, Control } from "./control.js";
import { FileInput } from "./file-input.js";
import { Checkbox, DateInput, NumberInput, Select } from "./inputs.js";
import { PickMany, PickOne, postChoices, TermTree, termChoices } from "./pickers.js";
import { type Form, inputText, type Slot, slotAt, useForm } from "./values.js";

export function supports({ section }: Form, part: string): boolean {
  return section?.supports.includes(part) ?? true;
}

/** A built-in key, which a translation takes from its original. */
const inheritedSlot = (form: Form, key: string): Slot => slotAt(form, [key], [key]);

/** With no status, a translation has its original's. */
export function setStatus(form: Form, status: string): void {
  if (status === "") {
    for (const key of ["status", "draft", "published"]) slotAt(form, [key]).set(undefined);
    return;
  }
  const implied = form.opened.original ? "" : "publish";
  form.change(({ data, address }) => ({
    data: withStatus(data ?? {}, status, implied, address.file?.includes("/_drafts/") ?? false),
  }));
}

/** As the keys have it this moment. The site's own verdict comes a little later. */
function statusOf(form: Form): string {
  const [status = "", draft, published] = ["status", "draft", "published"].map((key) =>
    inputText(slotAt(form, [key]).value).toLowerCase(),
  );
  if (Object.hasOwn(STATUS_LABELS, status) && status !== "publish" && status !== "future") return status;
  if (draft === "true" || published === "false") return "draft";
  if (status || draft) return status === "future" ? status : "publish";
  return form.edited.address.file?.includes("/_drafts/")
    ? "draft"
    : (form.opened.original?.status ?? "publish");
}

function Publishing(): VNode {
  const form = useForm();
  const { facts, section } = form;
  const status = statusOf(form);
  const { original } = form.opened;
  const isInherited =
    original && ["status", "draft", "published"].every((key) => slotAt(form, [key]).value === undefined);
  const isPost = section?.kind === "post";
  const date = inheritedSlot(form, "date");
  const sticky = inheritedSlot(form, "sticky");
  const scheduling =
    facts.status === "future"
      ? "Scheduled: the first build after its date publishes it."
      : status === "future"
        ? "Give it a date in the future."
        : undefined;
  return (
    <Box heading="Publishing">
      <Control label="Status" slot={slotAt(form, ["status"])} help={scheduling}>
        {(wiring) => (
          <select
            {...wiring}
            value={isInherited ? "" : status}
            onChange={(event) => setStatus(form, event.currentTarget.value)}
          >
            {original && <option value="">As its original: {STATUS_LABELS[original.status]}</option>}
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
      {isPost && (
        <Control label="Date" slot={date}>
          {(wiring) => <DateInput slot={date} wiring={wiring} fallback={facts.date} />}
        </Control>
      )}
      {section?.name === "post" && (
        <Control label="Keep at the top" slot={sticky} class="type-boolean">
          {(wiring) => <Checkbox slot={sticky} wiring={wiring} />}
        </Control>
      )}
    </Box>
  );
}

function Attributes({ section }: { section: Section }): VNode | null {
  const form = useForm();
  const { templates } = useApp().schema;
  const [parent, order, template] = ["parent", "order", "template"].map((key) =>
    inheritedSlot(form, key),
  ) as [Slot, Slot, Slot];
  const choices =
    section.kind === "post"
      ? postChoices(form, section.parentTypes, "parent")
      : termChoices(form, section.name, "parent");
  const hasParent = section.parentTypes.length > 0;
  const hasOrder =
    supports(form, "page-attributes") && (section.name !== "post" || order.value !== undefined);
  const hasTemplate =
    section.kind === "post" &&
    supports(form, "page-attributes") &&
    (templates.length > 0 || template.value !== undefined);
  if (!hasParent && !hasOrder && !hasTemplate) return null;
  return (
    <Box heading="Attributes">
      {hasParent && (
        <Control
          label="Parent"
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
        <Control label="Template" slot={template}>
          {(wiring) => (
            <Select
              slot={template}
              wiring={wiring}
              options={new Map(templates.map((name) => [name, name]))}
            />
          )}
        </Control>
      )}
      {hasOrder && (
        <Control label="Order" slot={order}>
          {(wiring) => <NumberInput slot={order} wiring={wiring} fallback={0} />}
        </Control>
      )}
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
      {supports(form, "thumbnail") && (
        <div class="box">
          <Control label="Image" slot={image} class="alone">
            {(wiring) => <FileInput slot={image} wiring={wiring} isImage />}
          </Control>
        </div>
      )}
    </div>
  );
}
