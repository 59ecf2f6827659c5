import { Fragment, type VNode } from "preact";
import { useEffect, useRef } from "preact/hooks";
import { type FormState, type OpenedForm, UNSAVED_POST } from "../../../src/editor/protocol.js";
import { count, sectionNamed, useApp, useTitle, withNotes } from "../app.js";
import { MarkdownEditor } from "../body/markdown-editor.js";
import { upload } from "../server.js";
import { Control } from "./control.js";
import { ConflictDialog } from "./dialogs.js";
import { OtherKeys, Seo } from "./extras.js";
import { FieldBoxes } from "./fields.js";
import { TextArea, TextInput } from "./inputs.js";
import { Notices } from "./notices.js";
import { Preview } from "./preview.js";
import { labelOfKey, offers, Sidebar, supports } from "./sidebar.js";
import { Toolbar } from "./toolbar.js";
import { assertFinished } from "./unfinished.js";
import { useEditing } from "./use-editing.js";
import { useLivePreview } from "./use-live-preview.js";
import { type Form, FormContext, slotAt, useForm } from "./values.js";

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

export function OpenForm({ first, unsaved }: { first: OpenedForm; unsaved: FormState | undefined }): VNode {
  const { schema, runAction } = useApp();
  const editing = useEditing(first, unsaved);
  const { opened, edited } = editing;
  const preview = useLivePreview(opened, edited);
  const isSaving = useRef(false);
  const controls = useRef<HTMLFieldSetElement>(null);
  const { problems } = preview.facts;
  // A save checks more than the preview does, such as the menus. Its other problems show at their controls too.
  const refusals = editing.refusal.filter(
    ({ keys, message }) => keys && !problems.some((known) => known.message === message),
  );
  const form: Form = {
    ...editing,
    data: edited.data ?? {},
    section: sectionNamed(schema, opened.section),
    facts: { ...preview.facts, problems: [...problems, ...refusals] },
    upload: (file) => upload(file, editing.fileNow() ?? UNSAVED_POST),
  };
  const excerpt = slotAt(form, ["excerpt"]);
  useTitle(opened.facts.title || "New");

  /** Resolves to true if the form was saved. */
  async function save(): Promise<boolean> {
    if (isSaving.current || opened.source) return false;
    isSaving.current = true;
    let isSaved = false;
    await runAction(async () => {
      await assertFinished(controls.current);
      const saved = await editing.save();
      if (!saved) return undefined;
      isSaved = true;
      const others = saved.report.updated.length;
      const message =
        others === 0 ? "Saved." : `Saved, with ${count(others, "other file")} that pointed here.`;
      return withNotes(
        saved.isMerged ? `${message} Changes made elsewhere were kept too.` : message,
        saved.report,
      );
    });
    isSaving.current = false;
    return isSaved;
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
      <fieldset ref={controls} class="form" disabled={opened.source !== undefined}>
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
            <Fragment key={editing.generation}>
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
            </Fragment>
          )}
        </div>
        {edited.data && <Sidebar key={editing.generation} />}
      </fieldset>
      {editing.conflict && <ConflictDialog conflict={editing.conflict} onSave={save} />}
    </FormContext.Provider>
  );
}
