import { distance } from "fastest-levenshtein";
import type { UserConfig } from "../../interface/options.js";
import { DEFAULT_WORDS } from "../../interface/words.js";
import { faultsOfField } from "../../schema/fields/check-declaration.js";
import { allFields } from "../../schema/fields/declare.js";
import { FIELD_TYPES } from "../../schema/fields/field-types.js";
import type { KeyPath } from "../../schema/values/source.js";
import { toList, unique } from "../../support/collections.js";
import type { Problems } from "../../support/diagnostics/diagnostic.js";
import { closest, didYouMean, suggest } from "../../support/diagnostics/suggest.js";
import { plural, singular } from "../../support/english.js";
import { fileExtensionOf } from "../../support/urls.js";
import type { Config, ContentType, PostType, Taxonomy } from "./config.js";
import { CORE_TAGS, FOLDER_TAG, type Structure } from "./structure.js";

const RESERVED_NAMES = ["attachment", "revision", "nav_menu_item", ...CORE_TAGS];
const FRONT_MATTER_KEYS = "type title slug date status parent order template image id terms fields".split(
  " ",
);
const TEMPLATE_NAMES = (
  "site route post posts pagination postType term scope body attributes content " +
  "query url archiveUrl formatDate image link words"
).split(" ");
/** Permalink tags that users may guess, mapped to the real tag. */
const OTHER_TAG_NAMES: Readonly<Record<string, string>> = {
  slug: "postname",
  title: "postname",
  name: "postname",
  pagename: "postname",
  month: "monthnum",
  id: "post_id",
  post_tag: "tag",
  section: FOLDER_TAG,
  sections: FOLDER_TAG,
};
const BUILT_IN_COLUMNS = ["title", "status", "date", "modified", "slug", "order", "parent"];
const SEGMENT = /^[\p{L}\p{N}_-][\p{L}\p{M}\p{N}._-]*$/u;

export function isReservedName(name: string): boolean {
  return RESERVED_NAMES.includes(name) || name.startsWith("wp_");
}

/** Validates what the config's schema cannot: that names are allowed, and that every name it refers to exists. */
export class ConfigCheck {
  constructor(
    private readonly config: Config,
    private readonly user: UserConfig,
    private readonly problems: Problems,
  ) {}

  run(): void {
    const { config } = this;
    this.#checkNames(config.homeTypes, "post type", ["homeTypes"]);
    for (const type of Object.values(config.postTypes)) this.#checkPostType(type);
    for (const taxonomy of Object.values(config.taxonomies)) this.#checkTaxonomy(taxonomy);
    for (const name of Object.keys(config.helpers).filter((helper) => TEMPLATE_NAMES.includes(helper))) {
      this.#report(["helpers", name], `Templates already have it.${name}.`, "Give the helper another name.");
    }
    for (const key of Object.keys(this.user.words ?? {})) this.#checkWord(key);
    for (const name of Object.keys(config.rewriteTags)) {
      if (!CORE_TAGS.includes(name) && !config.postTypes[name] && !config.taxonomies[name]) continue;
      this.#report(
        ["rewriteTags", name],
        `%${name}% is a permalink tag already.`,
        "Give yours another name.",
      );
    }
  }

  #report(keys: KeyPath, message: string, hint: string): void {
    this.problems.error({ code: "config", ...this.config.locate(...keys), message, hint });
  }

  /**
   * Warns of a likely typo in `words`. A site may add its own keys, so only a near miss of a theme's key is reported.
   */
  #checkWord(key: string): void {
    if (key.length < 5 || key in DEFAULT_WORDS) return;
    const meant = closest(key, Object.keys(DEFAULT_WORDS));
    if (!meant || distance(key.toLowerCase(), meant.toLowerCase()) > 2) return;
    if (key === plural(meant) || key === singular(meant)) return;
    const place = this.config.locate("words", key);
    const message = `"${key}" is not one of the theme's words, but is close to one.`;
    if (!place.origin) this.problems.warn({ code: "word-key", ...place, message, hint: didYouMean(meant) });
  }

  #checkNames(names: readonly string[], kind: "post type" | "taxonomy", keys: KeyPath): void {
    const known = kind === "taxonomy" ? this.config.taxonomies : this.config.postTypes;
    for (const [index, name] of names.entries()) {
      if (known[name]) continue;
      const hint = name === "post_tag" ? 'Did you mean "tag"?' : suggest(name, Object.keys(known));
      this.#report([...keys, index], `Unknown ${kind} "${name}" in ${keys.join(".")}.`, hint);
    }
  }

  #checkShared(type: ContentType, keys: KeyPath, longest: number): void {
    const { name } = type;
    if (!/^[a-z0-9_-]+$/.test(name) || name.length > longest) {
      this.#report(keys, `"${name}" cannot be a name.`, `Use up to ${longest} of a-z, 0-9, _ and -.`);
    } else if (isReservedName(name)) {
      this.#report(keys, `The name "${name}" is reserved.`, "Choose another; rewrite.slug can keep the URL.");
    }
    if (!type.restBase.split("/").every((segment) => SEGMENT.test(segment))) {
      this.#report(
        [...keys, "restBase"],
        `"${type.restBase}" cannot be in a URL.`,
        "Use letters, digits and -.",
      );
    }
    const columns = [
      ...BUILT_IN_COLUMNS,
      ...Object.keys(type.fields),
      ...("taxonomies" in type ? (type as PostType).taxonomies : []),
    ];
    for (const [index, column] of (type.ui.columns ?? []).entries())
      if (!columns.includes(column))
        this.#report([...keys, "columns", index], `Unknown column "${column}".`, suggest(column, columns));
    for (const [field, fieldKeys] of allFields(type.fields, keys)) {
      this.#checkNames(field.to, FIELD_TYPES[field.type].pointsAt === "term" ? "taxonomy" : "post type", [
        ...fieldKeys,
        "to",
      ]);
      for (const { option, message, hint } of faultsOfField(field))
        this.#report([...fieldKeys, option], message, hint);
    }
  }

  #checkPostType(type: PostType): void {
    const keys = ["postTypes", type.name];
    const given = this.user.postTypes?.[type.name] ?? {};
    this.#checkShared(type, keys, 20);
    if (this.config.taxonomies[type.name]) {
      const hint = `Give one of them another name, such as "${type.name}s".`;
      this.#report(keys, `"${type.name}" is both a post type and a taxonomy.`, hint);
    }
    this.#checkNames(toList(given.parent), "post type", [...keys, "parent"]);
    this.#checkNames(given.taxonomies ?? [], "taxonomy", [...keys, "taxonomies"]);
    this.#checkNames(type.inherit, "taxonomy", [...keys, "inherit"]);
    for (const endpoint of type.endpoints.filter((name) => !SEGMENT.test(name))) {
      this.#report(
        [...keys, "endpoints"],
        `"${endpoint}" cannot be an endpoint.`,
        'Use one word, like "quiz".',
      );
    }
    this.#checkOrder(type, [...keys, "orderBy"]);

    let structureKeys = type.name === "post" ? ["permalink"] : keys;
    if (given.rewrite?.slug !== undefined) structureKeys = [...keys, "rewrite", "slug"];
    if (given.permalink !== undefined) structureKeys = [...keys, "permalink"];
    this.#checkPostStructure(type, type.structure, structureKeys);
    const extension = fileExtensionOf(
      given.permalink ?? (type.name === "post" ? this.user.permalink : "") ?? "",
    );
    if (extension) {
      const message = `Each ${type.name} is a page, so it becomes a folder with an index.html, and no ${extension} file.`;
      const hint = `End the structure with / or .html. For a file beside each page, add outputs: { "${type.name}${extension}": "<template>" }.`;
      this.problems.warn({ code: "file-permalink", ...this.config.locate(...structureKeys), message, hint });
    }
    if (type.structure.tags.length === 0) {
      const message = `"${type.structure.pattern}" gives every ${type.name} the same URL.`;
      this.#report(structureKeys, message, "End it with %postname%.");
    }
    for (const [index, pattern] of type.archives.entries()) {
      this.#checkPostStructure(type, pattern, [...keys, "archives", index]);
    }
  }

  /**
   * Warns of a likely typo in `orderBy`. Undeclared fields are allowed, so only a near miss of a known key is reported.
   */
  #checkOrder(type: PostType, keys: KeyPath): void {
    const known = ["title", "slug", "date", "modified", "order", ...Object.keys(type.fields)];
    const orderKeys = type.orderBy.map((name) => name.replace(/^-|\..*/g, ""));
    for (const key of orderKeys.filter((name) => name !== "fields")) {
      const meant = key === "menu_order" ? "order" : closest(key, known);
      if (!meant || known.includes(key)) continue;
      const message = `"${key}" in orderBy is no built-in key or declared field.`;
      this.problems.warn({
        code: "order-key",
        ...this.config.locate(...keys),
        message,
        hint: didYouMean(meant),
      });
    }
  }

  #checkPostStructure(type: PostType, structure: Structure, keys: KeyPath): void {
    const { postTypes, taxonomies, rewriteTags } = this.config;
    const known = unique([
      ...CORE_TAGS,
      FOLDER_TAG,
      ...[postTypes, taxonomies, rewriteTags].flatMap(Object.keys),
    ]);
    this.#checkStructure(structure, known, keys);
    for (const tag of structure.tags) {
      if (taxonomies[tag] && !type.taxonomies.includes(tag)) {
        const hint = `Add taxonomies: ["${tag}"] to the type.`;
        this.#report(keys, `%${tag}% cannot be filled: "${type.name}" does not have that taxonomy.`, hint);
      } else if (postTypes[tag] && !this.#ancestorTypes(type).has(tag)) {
        const hint =
          tag === type.name ? "A post's own slug is %postname%." : `Add parent: "${tag}" to the type.`;
        this.#report(
          keys,
          `%${tag}% cannot be filled: no ancestor of a "${type.name}" can be a "${tag}".`,
          hint,
        );
      }
    }
  }

  #ancestorTypes(type: PostType): Set<string> {
    const found = new Set(type.parentTypes);
    for (const name of found)
      for (const above of this.config.postTypes[name]?.parentTypes ?? []) found.add(above);
    return found;
  }

  #checkStructure(structure: Structure, known: readonly string[], keys: KeyPath): void {
    for (const tag of structure.tags.filter((name) => !known.includes(name))) {
      const meant = known.find((name) => name === OTHER_TAG_NAMES[tag]);
      const choices = known.map((name) => `%${name}%`);
      const hint = didYouMean(meant && `%${meant}%`) ?? suggest(`%${tag}%`, choices);
      this.#report(keys, `Unknown permalink tag %${tag}%.`, hint);
    }
    if (structure.literals.some((literal) => /[%?#:\\]|\/\.\.?\//.test(literal))) {
      const hint = "Write a plain path with tags between percent signs, such as /%year%/%postname%/.";
      this.#report(keys, `"${structure.pattern}" is no URL structure.`, hint);
    }
  }

  #checkTaxonomy(taxonomy: Taxonomy): void {
    const keys = ["taxonomies", taxonomy.name];
    const given = this.user.taxonomies?.[taxonomy.name] ?? {};
    this.#checkShared(taxonomy, keys, 32);
    if (FRONT_MATTER_KEYS.includes(taxonomy.name)) {
      const message = `"${taxonomy.name}" is a front matter key, so posts can name its terms only under terms:.`;
      const hint = "Give the taxonomy another name; rewrite.slug can keep the URL.";
      this.problems.warn({ code: "taxonomy-name", ...this.config.locate(...keys), message, hint });
    }
    this.#checkNames(given.postTypes ?? [], "post type", [...keys, "postTypes"]);
    this.#checkNames(given.archiveTypes ?? [], "post type", [...keys, "archiveTypes"]);
    const structureKeys = [...keys, given.permalink === undefined ? "rewrite" : "permalink"];
    this.#checkStructure(taxonomy.structure, [taxonomy.name], structureKeys);
    if (taxonomy.structure.tags.length === 0) {
      const message = `"${taxonomy.structure.pattern}" gives every term the same URL.`;
      this.#report(structureKeys, message, `End it with %${taxonomy.name}%.`);
    }
  }
}
