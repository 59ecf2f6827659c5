import { referenceTo } from "../../src/changes/naming.js";
import type { SiteIndex } from "../../src/changes/site-index.js";
import { type Control, HIDDEN } from "../../src/plugins/builtins/sveltia/protocol.js";
import { PostNode } from "../../src/resolve/model/post.js";
import type { SiteModel } from "../../src/resolve/model/site.js";
import { type Data, isSame, keyIn, readAt, writeAt } from "../../src/schema/values/data.js";
import { isRecord, toList, unique } from "../../src/support/collections.js";
import type { FormValueReader } from "./show.js";
import { controlsOfRow, isList, itemsOf, normalizeValue, type Values } from "./values.js";

/** A control's value when the form was opened, and when it is saved. */
interface Edit {
  readonly before: unknown;
  readonly after: unknown;
}

const asValues = (value: unknown): Values => (isRecord(value) ? value : {});

/**
 * A control's value, combined from its two inputs if it has two. If the control takes a single value and both
 * inputs are filled, the input that was changed wins.
 */
function combinedValue(
  { key, secondKey, type, list }: Control,
  values: Values,
  former: Values = {},
): unknown {
  const first = normalizeValue(values[key]);
  if (!secondKey) return first;
  const second = normalizeValue(values[secondKey]);
  if (type === "image") return first && { src: first, alt: second };
  if (list) return normalizeValue(unique([...toList(first), ...toList(second)]));
  return first !== undefined && second === normalizeValue(former[secondKey]) ? first : (second ?? first);
}

/** A control's old and new values, or undefined if it was not changed. */
export function editOf(control: Control, shown: Values, saved: Values): Edit | undefined {
  const edit = { before: combinedValue(control, shown), after: combinedValue(control, saved, shown) };
  return isSame(edit.before, edit.after) ? undefined : edit;
}

/**
 * Updates an image in the form that the file uses: a plain path, or an object with `src`, `path` or `url`.
 */
function mergedImage(written: unknown, after: unknown): unknown {
  const { src, alt } = isRecord(after) ? after : { src: after, alt: readAt(written, ["alt"]) };
  if (!isRecord(written)) return alt ? { src, alt } : src;
  const key = ["src", "path", "url"].find((name) => keyIn(written, name)) ?? "src";
  return writeAt(writeAt(written, [key], src), ["alt"], alt);
}

/** Merges a form's edits into a file's front matter, and leaves unedited values exactly as written. */
export class Merger {
  constructor(
    private readonly index: SiteIndex,
    /** The site model in the file's language. */
    private readonly site: SiteModel,
    private readonly reader: FormValueReader,
  ) {}

  /** The value to write for a control. Returns `written` itself if the control was not changed. */
  control(control: Control, written: unknown, shown: Values, saved: Values): unknown {
    const edit = editOf(control, shown, saved);
    // A switch that is off looks like one that was never set, so a required one is written as `false`.
    const isUnsetSwitch = control.type === "boolean" && control.required && !control.list;
    if (!edit) return isUnsetSwitch ? (written ?? false) : written;
    if (edit.after === undefined) return undefined;
    if (!isList(control)) return this.#singleValue(control, written, edit);
    const items = itemsOf(control, written);
    const before = items.map((item, index) => normalizeValue(this.reader.item(control, item, index)));
    return toList(edit.after).map((after) => {
      const source = isRecord(after)
        ? Number(after[HIDDEN.row])
        : before.findIndex((item) => isSame(item, after));
      return isSame(before[source], after)
        ? items[source]
        : this.#singleValue(control, items[source], { before: before[source], after });
    });
  }

  #singleValue(control: Control, written: unknown, edit: Edit): unknown {
    const { type } = control;
    if (type === "group") return this.#row(control, written, edit);
    if (type === "image") return mergedImage(written, edit.after);
    if (type === "date") return this.#date(control, written, String(edit.after));
    const post = type === "reference" && this.index.items().get(String(edit.after));
    return post instanceof PostNode
      ? referenceTo(this.site.translationOf(post), this.site, control.to ?? [])
      : edit.after;
  }

  #row(control: Control, written: unknown, edit: Edit): Data {
    const [before, after] = [asValues(edit.before), asValues(edit.after)];
    const controls = controlsOfRow(control, after);
    const hasLayouts = control.layouts !== undefined;
    const isKept = isRecord(written) && (!hasLayouts || before.layout === after.layout);
    const shown = isKept ? before : this.reader.all(controls, () => undefined);
    return controls.reduce<Data>(
      (row, inner) =>
        writeAt(row, [inner.name], this.control(inner, readAt(row, [inner.name]), shown, after)),
      isKept ? asValues(written) : { ...(hasLayouts && { layout: after.layout }) },
    );
  }

  /** Formats an edited date. If the input has no time of day, the time in the file is kept. */
  #date({ hasTime }: Control, written: unknown, after: string): string {
    if (hasTime) return after.replace(/ 00:00$/, "");
    const former = this.site.dates.read(String(written));
    return former instanceof Date && former.hasTime ? `${after} ${former.local.slice(11)}` : after;
  }
}
