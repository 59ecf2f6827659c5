import type Sveltia from "@sveltia/cms";
import type { AppEventListener } from "@sveltia/cms";
import { FORMAT } from "../../src/plugins/builtins/sveltia/protocol.js";
import { messageOf, SiteError } from "../../src/support/diagnostics/diagnostic.js";
import { askToContinue } from "./dialog.js";
import { type PreparedSave, type Submission, SveltiaFormat } from "./format.js";
import { hooksFor } from "./hooks.js";
import type { Values } from "./values.js";

interface SavedEntry {
  readonly collection: string;
  readonly path: string;
  readonly newRecord: boolean;
  readonly data: Values;
  readonly i18n: Readonly<Record<string, { readonly data: Values | undefined }>>;
}

type EntryMap = Parameters<AppEventListener["handler"]>[0]["entry"];

const MAX_PROBLEMS = 3;

const siblingUrl = (name: string): string => new URL(name, import.meta.url).href;
const [{ default: CMS }, format]: [{ default: typeof Sveltia }, SveltiaFormat] = await Promise.all([
  import(siblingUrl("sveltia/index.js")),
  fetch(siblingUrl("typecase.json"), { cache: "no-cache" }).then(
    async (reply) => new SveltiaFormat(await reply.json()),
  ),
]);

/** Wraps an error as `saving_failed` with a `cause`, the only form in which Sveltia shows its message. */
function toSveltiaError(error: unknown): Error {
  const problems = error instanceof SiteError ? error.diagnostics.slice(0, MAX_PROBLEMS) : [];
  const reasons = problems.map(({ file, message, hint }) =>
    [file && `${file}:`, message, hint].filter(Boolean).join(" "),
  );
  return new Error("saving_failed", { cause: new Error(reasons.join("\n\n") || messageOf(error)) });
}

function prepare(submission: Submission): PreparedSave {
  try {
    return format.prepare(submission);
  } catch (error) {
    throw toSveltiaError(error);
  }
}

async function beforeSave(entry: EntryMap): Promise<EntryMap> {
  const { collection, path, newRecord, data, i18n } = entry.toJS() as unknown as SavedEntry;
  if (!format.has(collection)) return entry;
  const forms = new Map([[format.language, data]]);
  for (const [language, other] of Object.entries(i18n))
    if (Object.keys(other.data ?? {}).length > 0) forms.set(language, other.data as Values);
  const prepared = prepare({ collection, path, isNew: newRecord, forms });
  // Our patched Sveltia leaves the form open for this message, and shows no error.
  if (prepared.notices.length > 0 && !(await askToContinue(prepared.notices)))
    throw new Error("save_cancelled");
  let changed = entry;
  for (const [language, values] of prepared.forms)
    changed = changed.setIn(language === format.language ? ["data"] : ["i18n", language, "data"], values);
  return changed;
}

Object.assign(globalThis, { typecaseHooks: hooksFor(format) });
CMS.registerCustomFormat(FORMAT, "md", {
  fromFile: (pair) => format.toValues(...(JSON.parse(pair) as [string, string])),
  toFile: (values) => format.toText(values),
});
CMS.registerEventListener({ name: "preSave", handler: ({ entry }) => beforeSave(entry) });
CMS.registerEventListener({ name: "postSave", handler: ({ entry }) => format.confirm(entry.get("path")) });
await CMS.init();
