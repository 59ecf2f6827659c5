import type { z } from "zod";
import type { UserConfig } from "../../interface/options.js";
import type { KeyPath } from "../../schema/values/source.js";
import { isRecord, valueAt } from "../../support/collections.js";
import type { Problems } from "../../support/diagnostics/diagnostic.js";
import { closest, didYouMean, suggest } from "../../support/diagnostics/suggest.js";
import type { Config } from "./config.js";

/** Maps keys from WordPress and other generators to ours, where they differ too much for a spelling suggestion. */
const OTHER_NAMES: Readonly<Record<string, string>> = {
  singular_name: "singular",
  object_type: "postTypes",
  permalink_structure: "permalink",
  permalinks: "permalink",
  baseURL: "url",
  baseUrl: "url",
  site: "url",
  lang: "language",
  locale: "language",
  types: "postTypes",
  collections: "postTypes",
  paginate: "postsPerPage",
  page_on_front: "frontPage",
  page_for_posts: "postsPage",
  archive: "hasArchive",
  multiple: "list",
  choices: "options",
  sub_fields: "fields",
  subfields: "fields",
  post_type: "to",
  taxonomy: "to",
  default_value: "default",
  instructions: "description",
  maxlength: "max",
  smartypants: "typography",
};

/** Maps field types from ACF and similar plugins, in lower case and without `_`, to the way we write them. */
const OTHER_FIELD_TYPES = new Map(
  Object.entries({
    '{ type: "reference", list: true }': "relationship",
    '"reference"': "postobject pagelink relation",
    '"markdown"': "wysiwyg richtext html",
    '{ type: "group", list: true, fields: { … } }': "repeater",
    '{ type: "group", layouts: { … } }': "flexiblecontent flexible blocks",
    '{ type: "group", fields: { … } }': "object link googlemap clone",
    '"text"': "textarea",
    '"boolean"': "truefalse bool",
    '"date"': "datepicker datetimepicker datetime",
    '"time"': "timepicker",
    '{ type: "term", to: "<taxonomy>" }': "taxonomy",
    '{ type: "term", to: "author" }': "user",
    '{ type: "image", list: true }': "gallery",
    '{ type: "select", list: true, options: [ … ] }': "checkbox",
    '{ type: "select", options: [ … ] }': "radio buttongroup enum",
    '{ type: "number", min, max }': "range integer",
    '"url"': "oembed",
    '"string"': "colorpicker",
  }).flatMap(([ours, theirs]) => theirs.split(" ").map((name) => [name, ours] as const)),
);

const EXPECTED: Readonly<Record<string, string>> = {
  string: "text in quotes",
  boolean: "true or false",
  number: "a number",
  array: "a list in [ ]",
  object: "an object in { }",
  record: "an object in { }",
};

/** Deep-copies objects and arrays, so that correcting the config does not modify the object that the site exported. */
function copy(value: unknown, depth = 0): unknown {
  if (depth > 30) return value;
  if (Array.isArray(value)) return value.map((item) => copy(item, depth + 1));
  if (!isRecord(value)) return value;
  const opaque = ["params", "plugins", "default"];
  return Object.fromEntries(
    Object.entries(value).map(([key, item]) => [key, opaque.includes(key) ? item : copy(item, depth + 1)]),
  );
}

/** Deletes an invalid value. If the value is in an array, it deletes the nearest key that contains the array. */
function drop(config: unknown, keys: KeyPath): void {
  const holder = valueAt(config, keys.slice(0, -1));
  if (isRecord(holder)) delete holder[String(keys.at(-1))];
  else if (keys.length > 1) drop(config, keys.slice(0, -1));
}

function describeWrongValue(issue: z.core.$ZodIssue, value: unknown): { message: string; hint: string } {
  const written = typeof value === "function" ? "a function" : JSON.stringify(value)?.slice(0, 60);
  const message = `${issue.path.join(".")} cannot be ${written}.`;
  const ourType =
    issue.path.at(-1) === "type" && OTHER_FIELD_TYPES.get(String(value).toLowerCase().replaceAll("_", ""));
  if (ourType) return { message, hint: `Here that is written ${ourType}.` };
  if (issue.code === "invalid_value")
    return { message, hint: suggest(String(value), issue.values.map(String)) };
  const expected = issue.code === "invalid_type" ? EXPECTED[issue.expected] : undefined;
  return { message, hint: `Write ${expected ?? issue.message}.` };
}

/**
 * Validates a config against its schema, and reports unknown keys and invalid values. In the returned copy these are
 * corrected or removed, so that the same run can go on to find the site's other problems.
 */
export function checkKeys(
  exported: unknown,
  schema: z.ZodType,
  locate: Config["locate"],
  problems: Problems,
): UserConfig {
  const config = copy(exported);

  function correctUnknownKey(section: KeyPath, key: string, known: readonly string[]): void {
    const meant = known.find((name) => name === OTHER_NAMES[key]) ?? closest(key, known);
    problems.error({
      code: "unknown-config-key",
      ...locate(...section, key),
      message: `Unknown config key "${key}"${section.length > 0 ? ` in ${section.join(".")}` : ""}.`,
      hint: didYouMean(meant) ?? suggest(key, known),
    });
    const holder = valueAt(config, section);
    if (!isRecord(holder)) return;
    if (meant) holder[meant] ??= holder[key];
    delete holder[key];
  }

  // A corrected key may hold further mistakes, which the next round finds.
  for (let round = 0; round < 10; round++) {
    const result = schema.safeParse(config);
    if (result.success) return result.data as UserConfig;
    const wrongValues: KeyPath[] = [];
    for (const issue of result.error.issues) {
      const keys = issue.path as KeyPath;
      if (issue.code === "unrecognized_keys") {
        for (const key of issue.keys) correctUnknownKey(keys, key, issue.message.split(" "));
      } else {
        const description = describeWrongValue(issue, valueAt(config, keys));
        problems.error({ code: "config-value", ...locate(...keys), ...description });
        wrongValues.push(keys);
      }
    }
    for (const keys of wrongValues) drop(config, keys);
  }
  return {};
}
