import type { VNode } from "preact";
import { useState } from "preact/hooks";
import type { EditorProblem, ParsedText } from "../../../src/editor/protocol.js";
import { STRUCTURAL_KEYS } from "../../../src/schema/keys/lookup.js";
import { isStatusKey } from "../../../src/schema/keys/status.js";
import { termKeysOf } from "../../../src/schema/keys/terms.js";
import { useApp } from "../app.js";
import { Dialog } from "../parts/dialog.js";
import { DiffTable } from "../parts/diff-table.js";
import { ProblemList } from "../parts/problem-list.js";
import { TIME_FORMAT } from "./dialogs.js";
import { offers, statusContext } from "./sidebar.js";
import { type Discarded, otherTabsWithWork, takeUnsaved } from "./storage.js";
import { type Form, inputText, isAbout, useForm } from "./values.js";

/** The problems that no control shows: those in the body, and those about keys that have no control. */
function unattachedProblems(form: Form): EditorProblem[] {
  const { facts, data, section } = form;
  const { fields = [], taxonomies = [], parentTypes = [] } = section ?? {};
  // The status control shows only the problems of `status` itself, not those of `draft` or `published`.
  const isWithoutControl = (key: string): boolean =>
    STRUCTURAL_KEYS.includes(key.toLowerCase()) ||
    (isStatusKey(data, key, statusContext(form)) && key.toLowerCase() !== "status");
  const keys = [
    ...Object.keys(data).filter((key) => !isWithoutControl(key)),
    ...fields.map(({ name }) => name),
    ...taxonomies.flatMap((name) => termKeysOf({ name }).slice(-1)),
    ...(parentTypes.length > 0 ? ["parent"] : []),
    ...(offers(form, "date") ? ["date"] : []),
    "title",
    "slug",
    "status",
    "id",
  ];
  return facts.problems.filter((problem) => !section || !keys.some((key) => isAbout(problem, [key])));
}

/** A version's values and body as one text, for comparing. */
function comparableText({ data, body }: ParsedText): string {
  return [...Object.entries(data ?? {}).map(([key, value]) => `${key}: ${inputText(value)}`), "", body].join(
    "\n",
  );
}

function DiscardedNotice({ version }: { version: Discarded }): VNode {
  const form = useForm();
  const { runAction } = useApp();
  const [isComparing, setComparing] = useState(false);
  const { side, time, base, data, body } = version;
  function bringBack(): void {
    form.discarded.forget(version);
    form.replace({ base, data, body });
    runAction(async () => "That version is in the form. Save to keep it.");
  }
  return (
    <div class="notice">
      {side === "form" ? "Your discarded changes are" : "The version that you replaced is"} kept here (
      {TIME_FORMAT.format(time)}).
      <span class="buttons">
        <button type="button" onClick={bringBack}>
          Bring back
        </button>
        <button type="button" onClick={() => setComparing(true)}>
          Compare
        </button>
        <button type="button" onClick={() => form.discarded.forget(version)}>
          Forget
        </button>
      </span>
      {isComparing && (
        <Dialog heading="The discarded version" onClose={() => setComparing(false)}>
          <DiffTable
            before={comparableText(version)}
            after={comparableText(form.edited)}
            headings={["Discarded", "Now"]}
          />
        </Dialog>
      )}
    </div>
  );
}

function OtherTabNotice(): VNode | null {
  const form = useForm();
  const { id } = useApp().schema;
  const { address } = form.edited;
  const [tab] = otherTabsWithWork(id, address);
  if (tab === undefined) return null;
  return (
    <p class="notice">
      {address.file ? "Another tab has its own changes to this." : "Another tab has begun one too."}
      <button type="button" onClick={() => form.replace(takeUnsaved(id, address, tab) ?? {})}>
        Use those here
      </button>
    </p>
  );
}

export function Notices(): VNode {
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
      <OtherTabNotice />
      {form.discarded.all.map((version) => (
        <DiscardedNotice key={`${version.side} ${version.time}`} version={version} />
      ))}
      <ProblemList problems={unattachedProblems(form)} />
    </>
  );
}
