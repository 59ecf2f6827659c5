import type { VNode } from "preact";
import { useEffect, useRef } from "preact/hooks";
import type { EditorProblem, FormAddress, FormState, OpenedForm } from "../../../src/editor/protocol.js";
import { STRUCTURAL_KEYS } from "../../../src/schema/keys/lookup.js";
import { isStatusKey } from "../../../src/schema/keys/status.js";
import { termKeysOf } from "../../../src/schema/keys/terms.js";
import { count, sectionNamed, useApp, useTitle, withNotes } from "../app.js";
import { MarkdownEditor } from "../body/markdown-editor.js";
import { ProblemList } from "../parts/problem-list.js";
import { ServerError, upload, useCall } from "../server.js";
import { Control } from "./control.js";
import { ConflictDialog } from "./dialogs.js";
import { OtherKeys, Seo } from "./extras.js";
import { FieldBoxes } from "./fields.js";
import { TextArea, TextInput } from "./inputs.js";
import { Preview } from "./preview.js";
import { labelOfKey, offers, Sidebar, supports } from "./sidebar.js";
import { loadUnsaved } from "./storage.js";
import { Toolbar } from "./toolbar.js";
import { useEditing } from "./use-editing.js";
import { useLivePreview } from "./use-live-preview.js";
import { type Form, FormContext, isAbout, slotAt, useForm } from "./values.js";

/** The problems that no control shows: those in the body, and those about keys that have no control. */
function unattachedProblems({ facts, data, section }: Form): EditorProblem[] {
  const { fields = [], taxonomies = [], parentTypes = [] } = section ?? {};
  // The status control shows only the problems of `status` itself, not those of `draft` or `published`.
  const isWithoutControl = (key: string): boolean =>
    STRUCTURAL_KEYS.includes(key.toLowerCase()) || (isStatusKey(data, key) && key.toLowerCase() !== "status");
  const keys = [
    ...Object.keys(data).filter((key) => !isWithoutControl(key)),
    ...fields.map(({ name }) => name),
    ...taxonomies.flatMap((name) => termKeysOf({ name }).slice(-1)),
    ...(parentTypes.length > 0 ? ["parent"] : []),
    "slug",
  ];
  return facts.problems.filter((problem) => !section || !keys.some((key) => isAbout(problem, [key])));
}

function Heading(): VNode {
  const form = useForm();
  const { opened, facts } = form;
  const [title, slug] = [slotAt(form, ["title"]), slotAt(form, ["slug"])];
  const hasName = opened.address.file !== undefined || Boolean(title.value);
  // A title taken from a heading or the file name is written to front matter only once it is edited.
  const shown =
    title.value === undefined
      ? {
          ...title,
          value: facts.title,
          set: (value: unknown) => form.change(({ data }) => ({ data: { title: value, ...data } })),
        }
      : title;
  return (
    <div class="heading">
      <Control label={labelOfKey("title")} slot={title} class="title">
        {(wiring) => (
          <TextInput slot={shown} wiring={wiring} fallback={opened.original?.title ?? "Add a title"} />
        )}
      </Control>
      <Control
        label={labelOfKey("slug")}
        slot={slug}
        class="slug"
        help={hasName && facts.url ? decodeURI(facts.url) : undefined}
      >
        {(wiring) => <TextInput slot={slug} wiring={wiring} fallback={hasName ? facts.slug : ""} />}
      </Control>
    </div>
  );
}

function Notices(): VNode {
  const form = useForm();
  const { runAction } = useApp();
  return (
    <>
      {form.opened.source && (
        <p class="notice">
          This comes from <code>{form.opened.source}</code>, and is read-only here.
        </p>
      )}
      {!form.edited.data && (
        <p class="notice">Its front matter cannot be read, so here is the file’s whole text.</p>
      )}
      {form.isRestored && form.isDirty && (
        <p class="notice">
          Your changes from last time are back.
          <button type="button" onClick={() => runAction(() => form.reload().then(() => undefined))}>
            Discard them
          </button>
        </p>
      )}
      <ProblemList problems={unattachedProblems(form)} />
    </>
  );
}

function OpenForm({ first }: { first: OpenedForm }): VNode {
  const { schema, runAction } = useApp();
  const editing = useEditing(first);
  const { opened, edited } = editing;
  const preview = useLivePreview(opened, edited);
  const isSaving = useRef(false);
  const form: Form = {
    ...editing,
    data: edited.data ?? {},
    section: sectionNamed(schema, opened.section),
    facts: preview.facts,
    async upload(file) {
      // An upload goes into its post's folder, so a new post must be saved first.
      if (!editing.fileNow()) await editing.save();
      if (editing.fileNow()) return upload(file, editing.fileNow());
      throw new ServerError([{ severity: "error", message: "Save the post first." }]);
    },
  };
  const excerpt = slotAt(form, ["excerpt"]);
  useTitle(opened.facts.title || "New");

  async function save(): Promise<void> {
    // Ignore clicks during a save: a second one would create a second file for a new post.
    if (isSaving.current || opened.source) return;
    isSaving.current = true;
    await runAction(async () => {
      const report = await editing.save();
      if (!report) return undefined;
      const others = report.updated.length;
      return withNotes(
        others === 0 ? "Saved." : `Saved, with ${count(others, "other file")} that pointed here.`,
        report,
      );
    });
    isSaving.current = false;
  }

  useEffect(() => {
    function onKeyDown(event: KeyboardEvent): void {
      if (event.key !== "s" || !(event.ctrlKey || event.metaKey)) return;
      event.preventDefault();
      // A picker commits its typed text when it loses focus, so blur it before saving.
      const picker = document.activeElement?.closest<HTMLElement>("[role=combobox]");
      picker?.blur();
      picker?.focus();
      save();
    }
    addEventListener("keydown", onKeyDown);
    return () => removeEventListener("keydown", onKeyDown);
  }, []);

  return (
    <FormContext.Provider value={form}>
      <Toolbar onSave={save} />
      <fieldset class="form" disabled={opened.source !== undefined}>
        <div class="content">
          <Notices />
          {edited.data && <Heading />}
          {supports(form, "editor") && (
            <div class="writing">
              <MarkdownEditor
                label="Body"
                hasToolbar
                text={edited.body}
                onChange={(body) => form.change({ body })}
              />
              {!opened.source && <Preview preview={preview} />}
            </div>
          )}
          {edited.data && (
            <>
              <FieldBoxes />
              {offers(form, "excerpt") && (
                <div class="box">
                  <Control label={labelOfKey("excerpt")} slot={excerpt} class="alone">
                    {(wiring) => (
                      <TextArea
                        slot={excerpt}
                        wiring={wiring}
                        fallback="The start of the text, unless you write one"
                      />
                    )}
                  </Control>
                </div>
              )}
              {offers(form, "seo") && <Seo />}
              <OtherKeys />
            </>
          )}
        </div>
        {edited.data && <Sidebar />}
      </fieldset>
      {editing.conflict && <ConflictDialog conflict={editing.conflict} onSave={save} />}
    </FormContext.Provider>
  );
}

/**
 * Builds a form for unsaved work whose file has been moved or deleted. Saving it shows the conflict dialog,
 * which offers to create the file again.
 */
function formForMissingFile(unsaved: FormState, language: string): OpenedForm {
  const problems = [
    { severity: "warning", message: `${unsaved.address.file} has been moved or deleted.` } as const,
  ];
  const facts = {
    title: "",
    slug: "",
    status: "draft",
    url: undefined,
    date: undefined,
    parent: undefined,
    titles: {},
    terms: {},
    problems,
  };
  return { ...unsaved, data: {}, body: "", section: undefined, language, facts, translations: [] };
}

export function FormScreen({ address }: { address: FormAddress }): VNode {
  const { result, problems } = useCall("open", address);
  const { id, languages } = useApp().schema;
  if (result) return <OpenForm first={result} />;
  const orphan = problems && loadUnsaved(id, address);
  if (orphan) return <OpenForm first={formForMissingFile(orphan, languages[0]?.code ?? "en")} />;
  return (
    <div class="page">
      {problems && <h1>This cannot be opened</h1>}
      <ProblemList problems={problems} showsLocation />
    </div>
  );
}
