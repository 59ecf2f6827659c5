import { type Data, writeAt } from "../../schema/values/data.js";
import { type Entry, isRow } from "../../sources/content/entry.js";
import { fileOf } from "../../sources/content/file-names.js";
import { UNCHANGED, withMentions } from "../mentions.js";
import { partsOf, splice } from "../splice/splice.js";
import type { Namings } from "./namings.js";
import type { PlannedTerm, Wording } from "./planned-term.js";
import type { TermPlan } from "./term-plan.js";

function withParent(data: Data, parent: string | undefined): Data {
  return parent === undefined ? data : writeAt(data, ["parent"], parent || undefined);
}

function withRespelledNames(data: Data, entry: Entry, { edited }: TermPlan, namings: Namings): Data {
  const { config } = edited.siteOf(entry);
  // A term's own parent is spelled separately, because it must match exactly one term.
  const respelled = withMentions({ data, body: "" }, entry, config, {
    ...UNCHANGED,
    term: (written, taxonomy, isParent) =>
      isParent ? written : namings.respell(config.language, [taxonomy, written]),
  });
  return withParent(respelled.data, namings.newParentFor(entry.name));
}

/** The keys that a term's file must get, besides its parent. */
function keysFor({ taxonomy, translationKey }: PlannedTerm, { entry, name, slug }: Wording): Data {
  return {
    ...(!entry && { taxonomy: taxonomy.name, title: name }),
    ...(entry?.slug !== slug && { slug }),
    ...(translationKey && { translationKey }),
  };
}

/** The new text of each file that must change, so that the files say what is planned. */
export function textsFor(plan: TermPlan, namings: Namings): Map<string, string> {
  const texts = new Map<string, string>();
  function edit(name: string, written: string, change: (data: Data) => Data): void {
    const text = texts.get(name) ?? written;
    const { data, body } = partsOf(fileOf(name), text);
    const edited = splice(fileOf(name), text, { data: change(data), body });
    if (edited !== text) texts.set(name, edited);
  }

  for (const entry of plan.edited.entries.filter((each) => namings.affect(each)))
    edit(entry.name, entry.source.text, (data) => withRespelledNames(data, entry, plan, namings));
  for (const term of plan.terms) {
    for (const wording of term.wordings.values()) {
      const { file, entry } = wording;
      const keys = Object.entries(keysFor(term, wording));
      if (file === undefined || keys.length === 0 || (entry && isRow(entry))) continue;
      edit(file, entry?.source.text ?? "", (data) =>
        withParent(
          keys.reduce((changed, [key, value]) => writeAt(changed, [key], value), data),
          namings.newParentFor(file),
        ),
      );
    }
  }
  return texts;
}
