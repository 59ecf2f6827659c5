import { render, type VNode } from "preact";
import { useId, useState } from "preact/hooks";
import type { FormAddress, Option, Section } from "../../src/editor/protocol.js";
import { useApp, withNotes } from "./app.js";
import { Combobox } from "./parts/combobox.js";
import { Dialog } from "./parts/dialog.js";
import { Cancelled, call } from "./server.js";

interface Term {
  readonly section: Section;
  readonly address: FormAddress;
  readonly title: string;
  readonly language: string | undefined;
}

function MergeDialog({ term, onAnswer }: { term: Term; onAnswer(into: Option | undefined): void }): VNode {
  const { section, address, title, language } = term;
  const [into, setInto] = useState<Option>();
  const id = useId();
  async function find(search: string): Promise<readonly Option[]> {
    const { items } = await call("terms", { search, taxonomy: section.name, language, from: address.file });
    // The server leaves out a term and its descendants only if the term has a file.
    return items.filter(({ value }) => !address.term || !`${value} > `.startsWith(`${address.term} > `));
  }
  return (
    <Dialog heading={`Merge “${title}”`} onClose={() => onAnswer(undefined)}>
      <p>Its posts and its address go to the {section.singular.toLowerCase()} that you choose.</p>
      <div class="control merge-target">
        <label for={id}>Merge into</label>
        <Combobox id={id} text={into?.label} placeholder="Search" find={find} onPick={setInto} />
      </div>
      <div class="buttons">
        <button type="button" class="primary" disabled={!into} onClick={() => onAnswer(into)}>
          Merge
        </button>
        <button type="button" onClick={() => onAnswer(undefined)}>
          Cancel
        </button>
      </div>
    </Dialog>
  );
}

/** Asks which term to merge into. Resolves to undefined if the author cancels. */
function chooseTarget(term: Term): Promise<Option | undefined> {
  const holder = document.body.appendChild(document.createElement("div"));
  return new Promise((resolve) => {
    function answer(into: Option | undefined): void {
      render(null, holder);
      holder.remove();
      resolve(into);
    }
    render(<MergeDialog term={term} onAnswer={answer} />, holder);
  });
}

/** The buttons "Merge into" and "Delete", for a term's row or its form. The server asks for confirmation. */
export function TermActions({
  status,
  onRemoved,
  ...term
}: Term & { status: string; onRemoved?(): void }): VNode {
  const { runAction } = useApp();
  const { address, title } = term;

  async function merge(): Promise<string> {
    const into = await chooseTarget(term);
    if (!into) throw new Cancelled();
    const report = await call("mergeTerm", { address, into: into.value });
    onRemoved?.();
    return withNotes(`${title} is merged into ${into.label}.`, report);
  }

  async function remove(): Promise<string> {
    const report = await call("deleteTerm", { address });
    onRemoved?.();
    return withNotes(`${title} is deleted.`, report);
  }

  return (
    <>
      {status !== "trash" && status !== "private" && (
        <button type="button" class="plain" onClick={() => runAction(merge)}>
          Merge into
        </button>
      )}
      <button type="button" class="plain" onClick={() => runAction(remove)}>
        Delete
      </button>
    </>
  );
}
