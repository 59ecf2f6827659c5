// A file can give its status in five ways: `status`, Hugo's `draft`, Obsidian's `publish`, Jekyll's `published`, and
// Jekyll's `_drafts/` folder. The build and both editors read and write it through this module, so that they cannot
// disagree.

import { closest, didYouMean, listOf } from "../../support/diagnostics/suggest.js";
import { type Data, keyIn, readAt, writeAt } from "../values/data.js";
import { InvalidValue, validOrUndefined } from "../values/invalid.js";
import { isEmpty, readBoolean, stringify } from "../values/plain.js";
import type { KeyContext, KeyReader } from "./key.js";

export const STATUSES = ["publish", "draft", "pending", "private", "future", "trash"] as const;
export type Status = (typeof STATUSES)[number];

export function isStatus(name: string): name is Status {
  return (STATUSES as readonly string[]).includes(name);
}

/** The folder in which Jekyll keeps unpublished posts. */
export const DRAFTS_FOLDER = "_drafts";

export function isInDrafts(name: string): boolean {
  return name.split("/").includes(DRAFTS_FOLDER);
}

/** True for the statuses that `--drafts` and the preview show. */
export function isDraftStatus(status: string): boolean {
  return status === "draft" || status === "pending";
}

/** What a file's status depends on, besides its front matter. */
export interface StatusContext {
  /** The file's path. */
  readonly name: string;
  /** The names of its type's fields and taxonomies. If one is `publish`, that key says nothing of the status. */
  readonly declared: readonly string[];
  /** For a translation, its original's status. */
  readonly original?: Status | undefined;
}

/** The keys, each undefined if it is missing or invalid. */
interface WrittenStatus {
  readonly status: Status | undefined;
  readonly draft: boolean | undefined;
  /** False for `publish: false` too. `publish: true` adds nothing, since a vault may have it in every note. */
  readonly published: boolean | undefined;
}

function readStatusName(value: unknown): Status | InvalidValue {
  const text = stringify(value).trim().toLowerCase();
  const status = STATUSES.find((name) => name === text || `${name}ed` === text);
  if (status) return status;
  const asField = `For a custom field of this name, write "status: ${stringify(value)}" indented under a "fields:" line. In a table, declare it among the type's fields.`;
  const hint = `${didYouMean(closest(text, STATUSES)) ?? `The statuses are ${listOf(STATUSES)}.`} ${asField}`;
  return new InvalidValue("is not a status", hint);
}

function booleanOrUndefined(value: unknown): boolean | undefined {
  return value === undefined ? undefined : validOrUndefined(readBoolean(value));
}

/** The value of Obsidian's `publish`. Undefined if it is no boolean, or if the type has its own use for the key. */
function readPublish(value: unknown, declared: readonly string[]): boolean | undefined {
  const publish = booleanOrUndefined(value);
  return publish === undefined || declared.some((name) => /^publish$/i.test(name)) ? undefined : publish;
}

/** Any way of saying "draft" wins over "publish" and "future", but not over "private" or "trash". */
function combine({ status = "publish", draft, published }: WrittenStatus, name: string): Status {
  const isDraft = (draft ?? isInDrafts(name)) || published === false;
  return isDraft && (status === "publish" || status === "future") ? "draft" : status;
}

/** Reads the status for the build, and reports invalid values. */
export function takeStatus(keys: KeyReader, { name, fields, taxonomies }: KeyContext): Status {
  const status = keys.read("status", readStatusName);
  const draft = keys.read("draft", readBoolean);
  // Some sites keep a date under `published`. Anything but a boolean stays a custom field.
  const published = booleanOrUndefined(keys.peek("published"));
  if (published !== undefined) keys.take("published");
  // `publish` stays a custom field too, because templates may read it.
  const isWithheld = readPublish(keys.peek("publish"), [...Object.keys(fields), ...taxonomies]) === false;
  return combine({ status, draft, published: isWithheld ? false : published }, name);
}

function writtenStatus(data: Data, { declared }: StatusContext): WrittenStatus {
  const isWithheld = readPublish(readAt(data, ["publish"]), declared) === false;
  const status = readAt(data, ["status"]);
  return {
    status: isEmpty(status) ? undefined : validOrUndefined(readStatusName(status)),
    draft: booleanOrUndefined(readAt(data, ["draft"])),
    published: isWithheld ? false : booleanOrUndefined(readAt(data, ["published"])),
  };
}

/** True if the front matter says anything about its status. Editors leave keys empty, and those do not count. */
export function statesStatus(data: Data, context: StatusContext): boolean {
  return Object.values(writtenStatus(data, context)).some((value) => value !== undefined);
}

/** True if `key` of this front matter is one that gives its status. `published: 2024-03-01` is not. */
export function isStatusKey(data: Data, key: string, { declared }: StatusContext): boolean {
  const name = key.toLowerCase();
  if (name === "published") return booleanOrUndefined(readAt(data, [key])) !== undefined;
  if (name === "publish") return readPublish(readAt(data, [key]), declared) !== undefined;
  return name === "status" || name === "draft";
}

/** The status of a translation, given the one that it would have on its own. */
export function inheritStatus(own: Status, data: Data, context: StatusContext): Status {
  const { original = "publish" } = context;
  if (own !== "publish" || original === "publish") return own;
  const { status, draft, published } = writtenStatus(data, context);
  // `draft: false` overrides only a draft, not "private" or "trash", because some editors write it in every file.
  const overridesDraft = original === "draft" && (draft !== undefined || published !== undefined);
  return status !== undefined || overridesDraft ? own : original;
}

/** The status that the build will read from this front matter. Whether a date has passed is not considered. */
export function statusOfData(data: Data, context: StatusContext): Status {
  return inheritStatus(combine(writtenStatus(data, context), context.name), data, context);
}

/**
 * Sets a status with the keys that the file already uses, and adds `status` only if those cannot say it. A translation
 * of a published original is published by stating no status, so that it leaves the site when its original does.
 */
export function withStatus(data: Data, status: Status, context: StatusContext): Data {
  if (status === "publish" && context.original === "publish" && !isInDrafts(context.name))
    return withoutStatus(data, context);
  const isDraft = status === "draft";
  let changed = data;
  const needsDraftKey = keyIn(data, "draft") !== undefined || (isInDrafts(context.name) && !isDraft);
  if (needsDraftKey) changed = writeAt(changed, ["draft"], isDraft);
  if (isStatusKey(data, "published", context)) changed = writeAt(changed, ["published"], !isDraft);
  // Obsidian reads this key too, so it must not say true for a private or trashed note.
  if (isStatusKey(data, "publish", context))
    changed = writeAt(changed, ["publish"], status === "publish" || status === "future");
  // An unpublished status is always written out. If it were only inherited, publishing the original would end it.
  const isExplicit = status === "publish" || (isDraft && statesStatus(changed, context));
  const isSaid =
    keyIn(data, "status") === undefined && isExplicit && statusOfData(changed, context) === status;
  return isSaid ? changed : writeAt(changed, ["status"], status);
}

/** Removes every key that gives a status, so that a translation follows its original again. */
export function withoutStatus(data: Data, context: StatusContext): Data {
  const rest = Object.fromEntries(Object.entries(data).filter(([key]) => !isStatusKey(data, key, context)));
  // `publish: true` gives no status here, but Obsidian needs it.
  const publish = keyIn(data, "publish");
  return publish && isStatusKey(data, publish, context) ? { ...rest, [publish]: true } : rest;
}

/** Gives `data` the status keys of `source`, in place of its own. */
export function withStatusOf(source: Data, data: Data, context: StatusContext): Data {
  const keys = [...Object.keys(data), ...Object.keys(source)].filter(
    (key) => isStatusKey(data, key, context) || isStatusKey(source, key, context),
  );
  return keys.reduce((changed, key) => writeAt(changed, [key], readAt(source, [key])), data);
}
