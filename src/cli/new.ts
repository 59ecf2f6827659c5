import path from "node:path";
import yaml from "js-yaml";
import { folderForNewPost, initialKeys, withLanguageMark } from "../changes/naming.js";
import type { Field } from "../interface/site.js";
import type { PostNode } from "../resolve/model/post.js";
import type { SiteModel } from "../resolve/model/site.js";
import { isTextField, pointsAtItem } from "../schema/fields/field-types.js";
import { RESERVED_KEYS } from "../schema/keys/lookup.js";
import { termKeysOf } from "../schema/keys/terms.js";
import { Project } from "../site/project.js";
import type { PostType } from "../sources/config/config.js";
import { CONTENT_FOLDER, fileStem, isSourceName, parseFileName } from "../sources/content/file-names.js";
import { slugOf } from "../sources/content/slugify.js";
import { fail, Problems, SiteError } from "../support/diagnostics/diagnostic.js";
import { listOf, suggest } from "../support/diagnostics/suggest.js";
import { isPresent } from "../support/files/journal/format.js";
import { transact } from "../support/files/journal/transaction.js";
import { changeSite } from "./changing.js";
import { editionFor, findOriginal } from "./new-language.js";
import { say, shortPath } from "./terminal.js";

interface NewOptions {
  readonly parent?: string;
  readonly language?: string;
  readonly translates?: string;
}

const toYaml = (value: unknown): string => yaml.dump(value, { flowLevel: 0, lineWidth: -1 }).trim();
const needsValue = (field: Field): boolean => field.required && field.default === undefined;

function choicesFor(field: Field): readonly string[] | undefined {
  if (pointsAtItem(field)) return field.to;
  return field.type === "select" ? field.options : undefined;
}

/** A YAML comment that tells the author what to fill in: `# number, required, min 1`. */
function commentFor(field: Field): string {
  const choices = choicesFor(field);
  const kind = `${field.list ? "list of " : ""}${field.type}${choices ? `: ${listOf(choices, "or")}` : ""}`;
  const limits = [
    field.min !== undefined && `min ${field.min}`,
    field.max !== undefined && `max ${field.max}`,
  ];
  return `# ${[kind, field.required && "required", ...limits, field.description].filter(Boolean).join(", ").replace(/\s+/g, " ")}`;
}

const indented = (lines: readonly string[]): string[] => lines.map((line) => `  ${line}`);
const asRow = (lines: readonly string[]): string[] =>
  lines.map((line, index) => `${index === 0 ? "-" : " "} ${line}`);

function fieldLines(field: Field): string[] {
  const name = toYaml(field.name);
  if (field.default !== undefined) return [`${name}: ${toYaml(field.default)} ${commentFor(field)}`];
  if (field.type !== "group") return [`${name}:${field.list ? " []" : ""} ${commentFor(field)}`];
  // Inner fields are left empty. With their defaults written out, the example row would count as a real one.
  const blankLines = (fields: Field["fields"]): string[] =>
    Object.values(fields).flatMap((inner) => fieldLines({ ...inner, default: undefined }));
  const shaped = field.list ? asRow : (lines: string[]) => lines;
  const examples = Object.values(field.layouts ?? {}).flatMap((layout) =>
    shaped([`layout: ${toYaml(layout.name)}`, ...blankLines(layout.fields)]),
  );
  const inner = field.layouts ? examples.map((line) => `# ${line}`) : shaped(blankLines(field.fields));
  return [`${name}: ${commentFor(field)}`, ...indented(inner)];
}

function findParent(site: SiteModel, type: PostType, reference: string): PostNode {
  const search = { reference: reference.normalize("NFC"), types: type.parentTypes };
  const found = site.finder.find(search);
  if (found.length === 1) return found[0] as PostNode;
  if (type.parentTypes.length > 0)
    return fail({ code: "parent", ...site.finder.explain("The parent", search, found) });
  const hint = `Add parent: "<its type>" or hierarchical: true to postTypes.${type.name} in the config.`;
  return fail({ code: "parent", message: `The type "${type.name}" has no parents.`, hint });
}

/** What the type's permalink structure needs and the new post still lacks: a parent, or terms. */
function missingForUrl(site: SiteModel, type: PostType, parent: PostNode | undefined): string[] {
  const { postTypes, taxonomies } = site.config;
  const { tags } = type.structure;
  const lacksAncestor = tags.some(
    (tag) => postTypes[tag] && parent?.type !== tag && !parent?.nearestAncestor(tag),
  );
  const terms = tags.filter((tag) => {
    const hasDefault = taxonomies[tag]?.defaultTerm && (tag !== "category" || type.name === "post");
    return type.taxonomies.includes(tag) && !hasDefault;
  });
  return lacksAncestor ? [`a parent (${listOf(type.parentTypes, "or")})`, ...terms] : terms;
}

function frontMatter(
  site: SiteModel,
  type: PostType,
  title: string,
  parent: PostNode | undefined,
  isDraft: boolean,
): string[] {
  const lines = [`type: ${toYaml(type.name)}`, `title: ${toYaml(title)}`];
  if (parseFileName(`${fileStem(title)}.md`).stem !== slugOf(title))
    lines.push(`slug: ${toYaml(slugOf(title))}`);
  if (isDraft) lines.push("status: draft");
  for (const [key, value] of Object.entries(initialKeys(site, type))) lines.push(`${key}: ${value}`);
  if (parent) {
    const isUnique = site.finder.find({ reference: parent.slug, types: type.parentTypes }).length === 1;
    lines.push(
      `parent: ${toYaml(isUnique && parent.slug !== slugOf(title) ? parent.slug : parent.entry.name)}`,
    );
  } else if (type.parentTypes.length > 0) {
    lines.push(`parent: # ${listOf(type.parentTypes, "or")}`);
  }
  for (const taxonomy of Object.values(site.config.taxonomies)) {
    const key = termKeysOf(taxonomy).at(-1) as string;
    if (type.taxonomies.includes(taxonomy.name) && !type.fields[key] && !RESERVED_KEYS.has(key))
      lines.push(`${key}: []`);
  }
  return [...lines, ...allFieldLines(Object.values(type.fields))];
}

/** A translation's front matter has only the keys that differ, since even an empty key overrides the original's value. */
function translationFrontMatter(
  original: PostNode,
  type: PostType,
  title: string,
  parent: PostNode | undefined,
): string[] {
  const { key = "" } = original.entry.translation ?? {};
  return [
    `title: ${toYaml(title)}`,
    ...(title === original.title ? [] : [`slug: ${toYaml(slugOf(title))}`]),
    ...(key.startsWith("/") ? [`translationKey: ${toYaml(key.slice(1))}`] : []),
    "status: draft",
    ...(parent ? [`parent: ${toYaml(parent.entry.name)}`] : []),
    ...allFieldLines(Object.values(type.fields).filter(isTextField)),
  ];
}

/** A field that shares its name with a built-in key, such as `status`, goes in the `fields:` block. */
function allFieldLines(fields: readonly Field[]): string[] {
  const inBlock = fields.filter(({ name }) => RESERVED_KEYS.has(name.toLowerCase()));
  const lines = fields.filter((field) => !inBlock.includes(field)).flatMap(fieldLines);
  return inBlock.length > 0 ? [...lines, "fields:", ...indented(inBlock.flatMap(fieldLines))] : lines;
}

export async function run(
  typeName: string,
  title: string,
  directory: string,
  options: NewOptions,
): Promise<void> {
  if (title.trim() === "")
    fail({ code: "title", message: "The title is empty.", hint: "Give one, in quotes." });
  const project = new Project(directory, { cache: "read-only" });
  await changeSite(project, () => createPost(project, typeName, title, options));
}

async function createPost(
  project: Project,
  typeName: string,
  title: string,
  options: NewOptions,
): Promise<void> {
  // Mistakes in other posts do not stop a new one.
  const problems = new Problems();
  const loaded = (await project.load(problems))?.plan.site;
  if (!loaded) throw new SiteError(project.explain(problems.all));
  const site = editionFor(loaded, options.language);
  const { postTypes } = site.config;
  const type =
    postTypes[typeName] ??
    fail({
      code: "unknown-type",
      message: `Unknown type "${typeName}".`,
      hint: suggest(typeName, Object.keys(postTypes)),
    });

  const parent = options.parent === undefined ? undefined : findParent(site, type, options.parent);
  const original = findOriginal(site, type, title, options.translates);
  const missing = [
    ...Object.values(type.fields)
      .filter(needsValue)
      .map(({ name }) => name),
    ...missingForUrl(site, type, parent),
  ];
  const originalName = original?.entry.translation?.plainName ?? "";
  const plainName = isSourceName(originalName)
    ? originalName.replace(/\.html$/, ".md")
    : path.posix.join(folderForNewPost(site, type, parent), `${fileStem(title)}.md`);
  const file = path.join(project.root, CONTENT_FOLDER, withLanguageMark(site, plainName));
  if (isPresent(file))
    fail({
      code: "exists",
      message: `${shortPath(file)} exists already.`,
      hint: "Edit it, or choose another title.",
    });
  const tidyTitle = title.replace(/\s+/g, " ");
  const lines = original
    ? translationFrontMatter(original, type, tidyTitle, parent)
    : frontMatter(site, type, tidyTitle, parent, missing.length > 0);
  transact(project.root, { writes: [[file, `---\n${lines.join("\n")}\n---\n\n`]] });
  say(`Created ${shortPath(file)}${original ? `, which translates ${original.entry.source.label}` : ""}`);
  if (original) say('It is a draft. Remove "status: draft" once it is translated.');
  else if (missing.length > 0) say(`It is a draft, since it still needs ${listOf(missing)}.`);
}
