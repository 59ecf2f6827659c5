import { SiteIndex } from "../changes/site-index.js";
import type { Snapshot } from "../site/snapshot.js";
import { fileOf } from "../sources/content/file-names.js";
import { Problems } from "../support/diagnostics/diagnostic.js";
import type { EditorContext } from "./context.js";
import { factsOf } from "./facts.js";
import { resumeForm } from "./first-save.js";
import { formToFile } from "./form-file.js";
import { inPlainWords } from "./plain-problems.js";
import type { CallResult, FormState } from "./protocol.js";

/**
 * Resolves the site as if the form were saved, and renders the form's page. `onRendered` receives that
 * snapshot, so that the preview can serve the page's images.
 */
export async function previewForm(
  context: EditorContext,
  form: FormState,
  onRendered: (snapshot: Snapshot) => void,
): Promise<CallResult<"preview">> {
  const { name, text } = formToFile(context, resumeForm(context, form));
  const loaded = await context.load({ unsaved: { texts: new Map([[name, text]]) } });
  const { snapshot, problems } = loaded;
  const path = SiteIndex.of(snapshot.plan).items().get(name)?.path;
  const route = path === undefined ? undefined : snapshot.plan.routes.get(path);
  let html: string | undefined;
  const failures = new Problems();
  try {
    html = route && String(await snapshot.renderAndCollect(route));
    onRendered(snapshot);
  } catch (error) {
    failures.recover(error);
  }
  const facts = factsOf(loaded, name);
  // If the post has an error of its own, a rendering failure is only a symptom and is not shown.
  const hasCause = facts.problems.some(({ severity }) => severity === "error");
  const known = new Set(context.current.problems.errors.map(({ message }) => message));
  const clashes = problems.errors.filter(
    ({ code, file, message }) => code === "url-conflict" && file !== fileOf(name) && !known.has(message),
  );
  const index = SiteIndex.of(snapshot.plan);
  const all = [...facts.problems, ...clashes, ...(hasCause ? [] : failures.all)];
  return { html, facts: { ...facts, problems: all.map((problem) => inPlainWords(problem, index, name)) } };
}
