// A file can give its status in four ways: `status`, Hugo's `draft`, Jekyll's `published`, and Jekyll's `_drafts/`
// folder. The build and both editors read and write it through this module, so that they cannot disagree.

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

/** The three keys, each undefined if it is missing or invalid. */
interface WrittenStatus {
  readonly status: Status | undefined;
  readonly draft: boolean | undefined;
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

/** Any way of saying "draft" wins over "publish" and "future", but not over "private" or "trash". */
function combine({ status = "publish", draft, published }: WrittenStatus, name: string): Status {
  const isDraft = (draft ?? isInDrafts(name)) || published === false;
  return isDraft && (status === "publish" || status === "future") ? "draft" : status;
}

/** Reads the status for the build, and reports invalid values. */
export function takeStatus(keys: KeyReader, { name }: KeyContext): Status {
  const status = keys.read("status", readStatusName);
  const draft = keys.read("draft", readBoolean);
  // Some sites keep a date under `published`. Anything but a boolean stays a custom field.
  const published = booleanOrUndefined(keys.peek("published"));
  if (published !== undefined) keys.take("published");
  return combine({ status, draft, published }, name);
}

function writtenStatus(data: Data): WrittenStatus {
  const status = readAt(data, ["status"]);
  return {
    status: isEmpty(status) ? undefined : validOrUndefined(readStatusName(status)),
    draft: booleanOrUndefined(readAt(data, ["draft"])),
    published: booleanOrUndefined(readAt(data, ["published"])),
  };
}

/** True if the front matter says anything about its status. Editors leave keys empty, and those do not count. */
export function statesStatus(data: Data): boolean {
  return Object.values(writtenStatus(data)).some((value) => value !== undefined);
}

/** True if `key` of this front matter is one that gives its status. `published: 2024-03-01` is not. */
export function isStatusKey(data: Data, key: string): boolean {
  const name = key.toLowerCase();
  if (name === "published") return writtenStatus(data).published !== undefined;
  return name === "status" || name === "draft";
}

/** The status of a translation, given the one that it would have on its own. */
export function inheritStatus(own: Status, original: Status, data: Data): Status {
  if (own !== "publish" || original === "publish") return own;
  const { status, draft, published } = writtenStatus(data);
  // `draft: false` overrides only a draft, not "private" or "trash", because some editors write it in every file.
  const overridesDraft = original === "draft" && (draft !== undefined || published !== undefined);
  return status !== undefined || overridesDraft ? own : original;
}

/** What a file's status depends on, besides its front matter. */
export interface StatusContext {
  /** The file's path. */
  readonly name: string;
  /** For a translation, its original's status. */
  readonly original?: Status | undefined;
}

/** The status that the build will read from this front matter. Whether a date has passed is not considered. */
export function statusOfData(data: Data, { name, original }: StatusContext): Status {
  const own = combine(writtenStatus(data), name);
  return original ? inheritStatus(own, original, data) : own;
}

/**
 * Sets a status with the keys that the file already uses, and adds `status` only if those cannot say it. A translation
 * of a published original is published by stating no status, so that it leaves the site when its original does.
 */
export function withStatus(data: Data, status: Status, context: StatusContext): Data {
  if (status === "publish" && context.original === "publish" && !isInDrafts(context.name))
    return withoutStatus(data);
  const isDraft = status === "draft";
  let changed = data;
  const needsDraftKey = keyIn(data, "draft") !== undefined || (isInDrafts(context.name) && !isDraft);
  if (needsDraftKey) changed = writeAt(changed, ["draft"], isDraft);
  if (isStatusKey(data, "published")) changed = writeAt(changed, ["published"], !isDraft);
  // An unpublished status is always written out. If it were only inherited, publishing the original would end it.
  const isExplicit = status === "publish" || (isDraft && statesStatus(changed));
  const isSaid =
    keyIn(data, "status") === undefined && isExplicit && statusOfData(changed, context) === status;
  return isSaid ? changed : writeAt(changed, ["status"], status);
}

/** Removes every key that gives a status, so that a translation follows its original again. */
export function withoutStatus(data: Data): Data {
  return Object.fromEntries(Object.entries(data).filter(([key]) => !isStatusKey(data, key)));
}

/** Gives `data` the status keys of `source`, in place of its own. */
export function withStatusOf(source: Data, data: Data): Data {
  const keys = [...Object.keys(data), ...Object.keys(source)].filter(
    (key) => isStatusKey(data, key) || isStatusKey(source, key),
  );
  return keys.reduce((changed, key) => writeAt(changed, [key], readAt(source, [key])), data);
}
