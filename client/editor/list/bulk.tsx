import type { VNode } from "preact";
import { useState } from "preact/hooks";
import type { CallInput, Section } from "../../../src/editor/protocol.js";
import { count, STATUS_LABELS, sectionNamed, useApp, withNotes } from "../app.js";
import { Combobox } from "../parts/combobox.js";
import { call } from "../server.js";

const STATUSES = ["publish", "draft", "pending", "private", "trash"];

function summaryOf(changed: number, chosen: number): string {
  if (changed === 0) return "Nothing changed.";
  const rest = changed < chosen ? ` The other ${chosen - changed} stayed as before.` : "";
  return `Changed ${count(changed, "item")}.${rest}`;
}

export function BulkActions({
  section,
  files,
  language,
}: {
  section: Section;
  files: readonly string[];
  language: string | undefined;
}): VNode {
  const { runAction, schema } = useApp();
  const [action, setAction] = useState("");
  const [term, setTerm] = useState("");
  const [verb = "", subject = ""] = action.split(" ");
  const needsTerm = verb === "add" || verb === "remove";

  async function apply(): Promise<string> {
    const change: Partial<CallInput<"bulk">> = needsTerm
      ? { taxonomy: subject, [verb]: term }
      : { status: subject };
    const report = await call("bulk", { ...change, files });
    return withNotes(summaryOf(report.changed, files.length), report);
  }

  return (
    <div class="filters bulk">
      <strong>{files.length} selected</strong>
      <select
        aria-label="Bulk action"
        value={action}
        onChange={(event) => setAction(event.currentTarget.value)}
      >
        <option value="">Choose an action</option>
        <optgroup label="Status">
          {STATUSES.map((status) => (
            <option key={status} value={`set ${status}`}>
              {STATUS_LABELS[status]}
            </option>
          ))}
        </optgroup>
        {section.taxonomies.map((name) => {
          const { label = name, singular = name } = sectionNamed(schema, name) ?? {};
          return (
            <optgroup key={name} label={label}>
              <option value={`add ${name}`}>Add {singular.toLowerCase()}</option>
              <option value={`remove ${name}`}>Remove {singular.toLowerCase()}</option>
            </optgroup>
          );
        })}
      </select>
      {needsTerm && (
        <Combobox
          aria-label={sectionNamed(schema, subject)?.singular}
          text={term}
          allowsNew={verb === "add"}
          find={async (search) => (await call("terms", { taxonomy: subject, search, language })).items}
          onPick={(option) => setTerm(option?.value ?? "")}
        />
      )}
      <button type="button" disabled={!action || (needsTerm && !term)} onClick={() => runAction(apply)}>
        Apply
      </button>
    </div>
  );
}
