// Rewords the build's diagnostics for authors, who see labels and controls, and not keys, YAML or the config.

import { SiteIndex } from "../changes/site-index.js";
import { type Field, fieldsOfRow } from "../interface/site.js";
import { pointsAtItem } from "../schema/fields/field-types.js";
import { ALL_KEYS } from "../schema/keys/lookup.js";
import { pathOfTerms } from "../schema/keys/terms.js";
import { type Data, readAt } from "../schema/values/data.js";
import type { KeyPath } from "../schema/values/source.js";
import type { Config } from "../sources/config/config.js";
import { isDateTag } from "../sources/config/structure.js";
import { definitionOf, type Entry } from "../sources/content/entry.js";
import { fileOf, nameOf } from "../sources/content/file-names.js";
import { isRecord } from "../support/collections.js";
import { type Diagnostic, SiteError } from "../support/diagnostics/diagnostic.js";
import type { EditorContext } from "./context.js";
import { parseEntryText } from "./facts.js";
import type { EditorProblem } from "./protocol.js";

type Problem = Diagnostic & EditorProblem;
type Wording = Pick<EditorProblem, "message" | "hint" | "keys">;

/** The post or term that a problem is in. */
interface Subject {
  readonly config: Config;
  readonly fields: Field["fields"];
  readonly data: Data;
  readonly entry: Entry | undefined;
}

const ASK_DEVELOPER = "Ask whoever looks after the site.";
/** Matches a hint that tells how to write YAML or the config, such as `Give it an id, such as "id: 42"`. */
const TECHNICAL_HINT = /config|front matter|YAML|Indent|in quotes|\b[a-zA-Z]+: (\S+"|true|\[)|[{}]|term file/;
const FILE_IN_TEXT = /content\/.+?\.(?:md|markdown|html)\b/g;

/** "a neighbourhood" for the label "Neighbourhood". An abbreviation such as "ISBN" keeps its capitals. */
function withArticle(label: string): string {
  const noun = /^\p{Lu}{2}/u.test(label) ? label : label.charAt(0).toLowerCase() + label.slice(1);
  return `${/^(?!uni|us[eu]|eu|one\b|url)[aeiou]/i.test(noun) ? "an" : "a"} ${noun}`;
}

/** The control at a path, with a label such as "Price (Tiers, row 2)". */
function controlAt({ fields, data, config }: Subject, keys: KeyPath = []): { label: string; field?: Field } {
  let field: Field | undefined;
  const within: string[] = [];
  for (const [index, step] of keys.entries()) {
    const row = readAt(data, keys.slice(0, index));
    const inner = (field ? fieldsOfRow(field, isRecord(row) ? row : {}) : fields)[step];
    if (typeof step === "number" && field?.type === "group") within.push(`row ${step + 1}`);
    if (!inner) continue;
    within.push(inner.label);
    field = inner;
  }
  const last = within.lastIndexOf(field?.label ?? "");
  if (field)
    return { field, label: last > 0 ? `${field.label} (${within.slice(0, last).join(", ")})` : field.label };
  const key = String(keys.at(-1) ?? "");
  const builtIn = ALL_KEYS.find(([, { names }]) =>
    names.some((name) => name.toLowerCase() === key.toLowerCase()),
  );
  return { label: builtIn?.[1].control?.label ?? config.taxonomies[key]?.label ?? key };
}

/** Only an edited file's problems have `keys`. For another file, the field's name is taken from the message. */
function keysOf({ keys, message }: Problem): KeyPath | undefined {
  return keys ?? /^(?:The field|In(?: the(?: \w+)? field)?) "([^".[]+)/.exec(message)?.slice(1);
}

function missingUrlPart({ message }: Problem, { config, data, fields, entry }: Subject): Wording {
  const tag = /%(.+?)%/.exec(message)?.[1] ?? "";
  const hint = "It is part of the page’s address.";
  const [taxonomy, type] = [config.taxonomies[tag], config.postTypes[tag]];
  if (isDateTag(tag)) return { message: "Choose a date.", hint, keys: ["date"] };
  if (tag === "post_id") return { message: "Enter an ID, such as 42.", hint, keys: ["id"] };
  if (taxonomy) {
    const keys = pathOfTerms(data, tag, Object.keys(fields));
    return { message: `Choose ${withArticle(taxonomy.labels.singular)}.`, hint, keys };
  }
  if (type) {
    const isDirect = entry?.kind === "post" && entry.type.parentTypes.includes(tag);
    const noun = withArticle(type.labels.singular);
    const wanted = isDirect ? `${noun} as the parent` : `a parent that belongs to ${noun}`;
    return { message: `Choose ${wanted}.`, hint, keys: ["parent"] };
  }
  const field = fields[tag];
  if (field) return { message: `Fill in ${field.label}.`, hint, keys: [tag] };
  return {
    message: `The page’s address needs a value for “${tag}”.`,
    hint: `Fill in what is missing. ${ASK_DEVELOPER}`,
  };
}

function missingField(problem: Problem, subject: Subject): Wording {
  const { label, field } = controlAt(subject, keysOf(problem));
  const isChosen = field && !field.list && (pointsAtItem(field) || /^(select|image|file)$/.test(field.type));
  const message = isChosen ? `Choose ${withArticle(label)}.` : `Fill in ${label}.`;
  return { message, hint: "It is required." };
}

function invalidValue(problem: Problem, subject: Subject): Wording {
  const { label, field } = controlAt(subject, keysOf(problem));
  const fault = /^In (?:the \w+ field )?".+?", (.*)$/s.exec(problem.message)?.[1];
  if (fault === undefined) return problem;
  if (/ does not match the pattern /.test(fault)) {
    const message = `${label}: ${fault.replace(/does not match the pattern .*/s, "is not in the expected form.")}`;
    return { message, hint: field?.description || undefined };
  }
  if (field?.type === "select" && / is not one of /.test(fault))
    return { message: `${label}: ${fault.replace(/is not one of .*/s, "is not among the choices.")}` };
  return { message: `${label}: ${fault}`, hint: problem.hint };
}

function badReference(problem: Problem, subject: Subject): Wording {
  const keys = problem.code === "parent" ? ["parent"] : keysOf(problem);
  const name = /(?:reference|The parent) "(.*?)" (?:matches|has|is) /.exec(problem.message)?.[1] ?? "";
  let fault = "cannot be chosen here";
  if (/" matches several /.test(problem.message)) fault = "is the name of several";
  else if (/" matches no /.test(problem.message)) fault = "was not found";
  return {
    message: `${controlAt(subject, keys).label}: “${name}” ${fault}.`,
    hint: "Choose one from the list.",
    keys,
  };
}

const WORDINGS: Readonly<Record<string, (problem: Problem, subject: Subject) => Wording>> = {
  "unfilled-tag": missingUrlPart,
  "required-field": missingField,
  "field-value": invalidValue,
  "front-matter-value": invalidValue,
  reference: badReference,
  parent: badReference,
  "parent-cycle": () => ({
    message: "Choose another parent.",
    hint: "This one is inside the item itself.",
    keys: ["parent"],
  }),
  "unpublished-reference": (problem, subject) => ({
    message: `${controlAt(subject, keysOf(problem)).label}: what you chose is not published, so the page goes without it.`,
  }),
  "ambiguous-term": ({ message }) => ({
    message: `${message.replace(/ matches several terms of .*/s, "")} is the name of several.`,
    hint: "Remove it, and choose one from the list.",
  }),
  "same-term": ({ message }) => ({
    message: `${message.match(FILE_IN_TEXT)?.[0] ?? "Another term"} has this slug already.`,
    hint: "Choose another slug.",
  }),
  "unportable-url": ({ message }) => ({
    message: message.replace("The URL", "The address").replace("cannot be written", "cannot be used"),
    hint: "Choose another slug.",
    keys: ["slug"],
  }),
  password: ({ message }) => ({ message, hint: "Remove the password to publish it." }),
};

/** A clash is reported at either of its two files. The author can only change the one in the form. */
function urlClash({ message }: Problem, ownFile: string | undefined): Wording {
  const path = /\/\S*?(?=:? )/.exec(message)?.[0];
  const rival = message.match(FILE_IN_TEXT)?.find((file) => file !== ownFile) ?? "another page";
  return {
    message: `The address ${path} is taken by ${rival}.`,
    hint: "Choose another slug.",
    keys: ["slug"],
  };
}

/** Words a problem that is reported in the config: the change would break a menu or the front page. */
function brokenSetting({ code, message }: Problem, isWithdrawn: boolean): Wording {
  const name = /"(.*?)"/.exec(message)?.[1];
  const user = code === "menu" ? "A menu links to" : "The site’s front page or posts page is";
  const hint = "Undo that change, or ask whoever looks after the site to change this first.";
  if (/ matches several /.test(message))
    return {
      message: `${user} “${name}”, and two would have that name.`,
      hint: "Choose another slug.",
      keys: ["slug"],
    };
  if (/^The menu's term /.test(message))
    return { message: `${user} “${name}”, so that must keep its name and at least one post.`, hint };
  if (isWithdrawn || / has no page/.test(message))
    return { message: `${user} “${name}”, so that must stay published.`, hint, keys: ["status"] };
  return { message: `${user} “${name}”, so that must keep its address.`, hint, keys: ["slug"] };
}

/**
 * Rewords one problem. `index` is the site that has the problem, and `name` is the form's file, if there is a form. A
 * problem in another file starts with that file's title.
 */
export function inPlainWords(problem: Problem, index: SiteIndex, name?: string): Problem {
  const { severity, code, file = "" } = problem;
  const entryIn = (path: string): Entry | undefined => index.files().get(nameOf(path))?.entry;
  const ownFile = name === undefined ? undefined : fileOf(name);
  const entry = entryIn(file);
  const withTitles = (text: string): string =>
    text.replace(FILE_IN_TEXT, (path) => (entryIn(path) ? `“${entryIn(path)?.title}”` : path));
  function worded({ message, hint, keys }: Wording, place?: { file: string }): Problem {
    const plainHint = hint && !TECHNICAL_HINT.test(hint) ? withTitles(hint) : undefined;
    return { severity, code, ...place, message: withTitles(message), hint: plainHint, keys };
  }

  if (code === "menu" || code === "special-page")
    return worded(brokenSetting(problem, (entryIn(ownFile ?? "")?.status ?? "publish") !== "publish"));
  if (code === "url-conflict" && ownFile && (!entry || problem.message.includes(ownFile)))
    return worded(urlClash(problem, ownFile));
  if (code === "rewrite-tag")
    return worded({
      message: "The page’s address cannot be made from these values.",
      hint: `Fill in what is missing. ${ASK_DEVELOPER}`,
    });
  if (/^site\.config\./.test(file)) return worded({ message: problem.message, hint: ASK_DEVELOPER });
  // Unreadable front matter is edited as text, where its line and hint are what the author needs.
  if (!entry) return problem;

  const fields = entry.kind === "archive" ? {} : definitionOf(entry).fields;
  const subject = {
    config: index.siteOf(entry).config,
    fields,
    data: parseEntryText(entry).data ?? {},
    entry,
  };
  const wording =
    code === "url-conflict" ? urlClash(problem, file) : (WORDINGS[code]?.(problem, subject) ?? problem);
  if (file === ownFile) return worded({ keys: problem.keys, ...wording });
  return worded({ message: `In “${entry.title}”: ${wording.message}`, hint: wording.hint }, { file });
}

/** Runs a change to `texts`. If it is refused, throws its problems in plain words. `name` is the form's file. */
export async function refusingPlainly<T>(
  context: EditorContext,
  texts: ReadonlyMap<string, string>,
  name: string | undefined,
  change: () => Promise<T>,
): Promise<T> {
  try {
    return await change();
  } catch (error) {
    if (!(error instanceof SiteError)) throw error;
    const index = SiteIndex.of((await context.load({ unsaved: { texts } })).snapshot.plan);
    const problems = error.diagnostics.map((problem) => inPlainWords(problem, index, name));
    // A menu's problem is reported once for each language.
    throw new SiteError([...new Map(problems.map((problem) => [problem.message, problem])).values()]);
  }
}
