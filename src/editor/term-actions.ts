import { makeChange } from "../changes/change.js";
import { meaningOf } from "../changes/terms/meaning.js";
import { planFileDeletion, planRemoval } from "../changes/terms/removal.js";
import { TermNode } from "../resolve/model/term.js";
import { type EditorContext, editionFor, refuse, toContentName } from "./context.js";
import type { CallInput, CallResult, FormAddress, Report } from "./protocol.js";
import { reportOf } from "./report.js";

const GONE = "It may have been renamed or deleted. Load the page again.";

function existingTerm(
  context: EditorContext,
  taxonomy: string,
  name: string,
  language: string | undefined,
): TermNode {
  const { term, rest, matches } = meaningOf(editionFor(context, language), taxonomy, name);
  if (!term && matches > 1) refuse(`Several terms are called “${name}”.`, "Choose one from the list.");
  return term && rest.length === 0 ? term : refuse(`There is no term “${name}”.`, GONE);
}

function termAt(context: EditorContext, address: FormAddress): TermNode {
  const file = address.file ?? address.translates;
  if (file === undefined)
    return existingTerm(context, address.new ?? "", address.term ?? "", address.language);
  const term = context.index.items().get(toContentName(file));
  return term instanceof TermNode ? term : refuse(`${file} is no term that the site uses.`, GONE);
}

/** Deletes a term with its translations. A term file in the trash is only deleted, and posts keep their terms. */
export async function deleteTerm(
  context: EditorContext,
  { address }: CallInput<"deleteTerm">,
): Promise<Report> {
  const { index } = context;
  const entry =
    address.file === undefined ? undefined : index.files().get(toContentName(address.file))?.entry;
  const change =
    entry?.kind === "term" && !index.items().has(entry.name)
      ? planFileDeletion(entry, index)
      : planRemoval(termAt(context, address), undefined, index);
  return { ...reportOf(await makeChange(context, change)), changed: 1 };
}

export async function mergeTerm(
  context: EditorContext,
  { address, into }: CallInput<"mergeTerm">,
): Promise<CallResult<"mergeTerm">> {
  const term = termAt(context, address);
  const heir = existingTerm(context, term.taxonomy, into, address.language ?? term.site.config.language);
  return { ...reportOf(await makeChange(context, planRemoval(term, heir, context.index))), changed: 1 };
}
