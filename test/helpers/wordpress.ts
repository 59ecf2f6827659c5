// Spells the sites and queries recorded from WordPress as Typecase's.
import fs from "node:fs";
import path from "node:path";
import { config, md, REPOSITORY } from "./site.ts";

export const FIXTURES = path.join(REPOSITORY, "test/fixtures/wordpress");
export const readFixture = (name) => JSON.parse(fs.readFileSync(path.join(FIXTURES, name), "utf8"));
export const RECORDED_SITES = fs
  .readdirSync(path.join(FIXTURES, "sites"))
  .map((name) => readFixture(`sites/${name}`));

const ourTaxonomy = (name) => name.replace(/^post_tag$/, "tag");

/** A structure that ends in `.html` drops every closing slash in WordPress. Folders keep theirs here. */
export const ourPath = (recorded) => (/(\/|\.html)$/.test(recorded) ? recorded : `${recorded}/`);

function ourOptions({ public: isPublic, hierarchical, rewrite }) {
  const { with_front: withFront, ...rest } = rewrite ?? {};
  return { public: isPublic, hierarchical, rewrite: { ...rest, withFront } };
}

function configOf({ settings, post_types, taxonomies, posts }) {
  const typeOf = new Map(posts.map(({ key, type }) => [key, type]));
  const postTypes = {};
  for (const type of post_types) {
    const parents = posts
      .filter((post) => post.type === type.name && post.parent)
      .map((post) => typeOf.get(post.parent));
    postTypes[type.name] = {
      ...ourOptions(type),
      hasArchive: type.has_archive,
      taxonomies: type.taxonomies?.map(ourTaxonomy),
      parent: [...new Set(parents)].filter((parent) => parent !== type.name),
    };
  }
  const ours = {};
  for (const [name, base] of Object.entries({
    category: settings.category_base,
    tag: settings.tag_base,
    author: "",
  })) {
    ours[name] = { archiveTypes: ["post"], ...(base && { rewrite: { slug: base, withFront: false } }) };
  }
  for (const taxonomy of taxonomies)
    ours[taxonomy.name] = { ...ourOptions(taxonomy), postTypes: taxonomy.object_type };
  return config({
    timezone: settings.timezone,
    permalink: settings.permalink_structure,
    postsPerPage: settings.posts_per_page,
    frontPage: settings.front_page ? `${settings.front_page}.md` : undefined,
    postsPage: settings.posts_page ? `${settings.posts_page}.md` : undefined,
    postTypes,
    taxonomies: ours,
  });
}

/** Each post is `content/<key>.md`, and has its key as a field. */
export function filesOf(recorded) {
  const files = { "site.config.ts": configOf(recorded) };
  const authors = recorded.authors.map((author) => ({ ...author, taxonomy: "author" }));
  for (const { taxonomy, name, slug, parent } of [...recorded.terms, ...authors]) {
    files[`content/terms/${taxonomy}-${slug}.md`] = md({
      taxonomy: ourTaxonomy(taxonomy),
      title: name,
      slug,
      parent,
    });
  }
  for (const { key, parent, menu_order: order, terms, meta, ...same } of recorded.posts) {
    files[`content/${key}.md`] = md({
      ...same,
      order,
      parent: parent && `${parent}.md`,
      terms: Object.fromEntries(
        Object.entries(terms).map(([taxonomy, slugs]) => [ourTaxonomy(taxonomy), slugs]),
      ),
      fields: { ...meta, key },
    });
  }
  return files;
}

/** Thrown for a query that Typecase answers differently on purpose. docs/wordpress.md lists the differences. */
export class Differs extends Error {}

function differsIf(condition, reason) {
  if (condition) throw new Differs(reason);
}

const OPERATORS = {
  "=": "eq",
  "!=": "ne",
  ">": "gt",
  ">=": "gte",
  "<": "lt",
  "<=": "lte",
  LIKE: "contains",
  IN: "in",
  "NOT IN": "notIn",
};

class QueryTranslation {
  constructor(recorded) {
    this.recorded = recorded;
  }

  numbersIn(key) {
    return this.recorded.posts.map(({ meta }) => meta[key]).filter((value) => typeof value === "number");
  }

  clauses({ relation, ...clauses }, translate) {
    const filters = Object.values(clauses).map((clause) =>
      clause[0] ? this.clauses(clause, translate) : translate(clause),
    );
    return { [relation === "OR" ? "any" : "all"]: filters };
  }

  taxClause = ({ taxonomy, terms, operator = "IN", include_children: children = true }) => {
    const hasParentTerm = this.recorded.terms.some(
      (term) => term.taxonomy === taxonomy && terms?.includes(term.parent),
    );
    differsIf(operator === "AND" && children && hasParentTerm, "AND demands every descendant");
    const name = { IN: "any", "NOT IN": "none", AND: "all" }[operator];
    const test = name ? { [name]: terms, children } : { exists: operator === "EXISTS" };
    return { terms: { [ourTaxonomy(taxonomy)]: test } };
  };

  metaClause = ({ key, value, compare = "=", type }) => {
    const numbers = this.numbersIn(key);
    differsIf(!type && numbers.length > 0 && /[<>]|BETWEEN/.test(compare), "numbers compare as text");
    differsIf(type === "NUMERIC" && !numbers.every(Number.isInteger), "NUMERIC truncates");
    const test = { exists: compare !== "NOT EXISTS" };
    if (compare === "BETWEEN") [test.gte, test.lte] = value;
    else if (OPERATORS[compare]) test[OPERATORS[compare]] = value;
    else differsIf(!compare.endsWith("EXISTS"), "no such operator");
    return { where: { [`fields.${key}`]: test } };
  };

  dateClause = ({ after, before, inclusive, ...period }) => {
    const asText = (date) => {
      if (typeof date !== "object") return date;
      differsIf(!date.year || (date.day && !date.month), "a month or day of any year");
      return [date.year, date.month, date.day]
        .flatMap((part) => (part ? `${part}`.padStart(2, "0") : []))
        .join("-");
    };
    const orEqual = inclusive ? "e" : "";
    const eq = Object.keys(period).length > 0 ? asText(period) : undefined;
    return { where: { date: { [`gt${orEqual}`]: asText(after), [`lt${orEqual}`]: asText(before), eq } } };
  };

  orderBy({ orderby = "date", order = "DESC", meta_key: field, post_type: types }) {
    const directions =
      typeof orderby === "string"
        ? Object.fromEntries(orderby.split(" ").map((key) => [key, order]))
        : orderby;
    return Object.entries(directions).map(([key, direction]) => {
      const ours =
        { name: "slug", menu_order: "order" }[key] ?? key.replace(/^meta_value.*/, `fields.${field}`);
      const withDigits = this.recorded.posts.filter(
        (post) => [types].flat().includes(post.type) && /\d/.test(post[ours]),
      );
      differsIf(key === "post__in", "no such order");
      differsIf(key === "meta_value" && this.numbersIn(field).length > 0, "numbers sort as text");
      differsIf(["title", "slug"].includes(ours) && withDigits.length > 1, "10 sorts before 2");
      return (direction === "DESC" ? "-" : "") + ours;
    });
  }

  query(args) {
    const { posts_per_page: limit = this.recorded.settings.posts_per_page, paged = 1 } = args;
    differsIf(limit === -1 && args.offset, "no limit ignores the offset");
    differsIf(args.post__in && args.post__not_in, "post__in overrides post__not_in");
    const parents = args.post_parent__in ?? (args.post_parent === undefined ? undefined : [args.post_parent]);
    return {
      type: args.post_type,
      parent: parents?.map((key) => (key === 0 ? null : `${key}.md`)),
      terms: { author: args.author_name },
      where: { key: args.post__in, ...(args.meta_key && { [`fields.${args.meta_key}`]: { exists: true } }) },
      exclude: args.post__not_in?.map((key) => `${key}.md`),
      all: [
        this.clauses(args.tax_query ?? [], this.taxClause),
        this.clauses(args.meta_query ?? [], this.metaClause),
        this.clauses(args.date_query ?? [], this.dateClause),
      ],
      orderBy: this.orderBy(args),
      offset: args.offset ?? (paged - 1) * Math.max(limit, 0),
      limit,
    };
  }
}

/** The recorded queries that are meant to agree, each with its spelling here. */
export function queriesOf(recorded) {
  return (recorded.queries ?? []).flatMap(({ args, posts }) => {
    try {
      return { query: new QueryTranslation(recorded).query(args), posts };
    } catch (error) {
      if (error instanceof Differs) return [];
      throw error;
    }
  });
}
