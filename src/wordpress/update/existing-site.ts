import { existsSync } from "node:fs";
import path from "node:path";
import type { Fields, UserConfig } from "../../interface/options.js";
import { formatRecords } from "../../resolve/permalinks/file.js";
import { resolveProject } from "../../site/outcome.js";
import { Project } from "../../site/project.js";
import type { Config } from "../../sources/config/config.js";
import { resolveContentTypes } from "../../sources/config/content-types.js";
import { CONFIG_FILES } from "../../sources/config/file-names.js";
import { loadConfig } from "../../sources/config/load.js";
import { Structure } from "../../sources/config/structure.js";
import { definitionOf, type Entry, isRow } from "../../sources/content/entry.js";
import { isRecord } from "../../support/collections.js";
import { fail, Problems } from "../../support/diagnostics/diagnostic.js";
import { withoutRoot } from "../../support/urls.js";
import type { NewPost, NewTerm } from "../new-content.js";
import type { Survey } from "../survey.js";
import type { State } from "./state.js";

/** Guids are compared without their host, because moving a site to another domain often rewrites them. */
const withoutHost = (guid: string | undefined): string | undefined => guid?.replace(/^https?:\/\/[^/]+/, "");

function namesIn(fields: Fields = {}): string[] {
  return Object.entries(fields).flatMap(([name, field]) => {
    const holders = typeof field === "string" ? [] : [field, ...Object.values(field.layouts ?? {})];
    return [name, ...holders.flatMap((holder) => namesIn(holder.fields))];
  });
}

type ExistingEntry = Pick<Entry, "kind" | "name" | "id" | "guid" | "slug"> & { readonly type: string };

/** The Typecase site that `import --update` changes. Matches the export's posts and terms to its files. */
export class ExistingSite {
  /** The names of all content files, relative to `content/`. */
  readonly names: readonly string[];
  readonly structures = new Map<string, { structure: Structure; nests: boolean }>();
  readonly #byGuid = new Map<string | undefined, ExistingEntry>();
  /** Entries by `<type> <id>`. Terms are also listed by `<taxonomy> /<slug>`. */
  readonly #byId = new Map<string, ExistingEntry>();
  /** For each published entry's file, whether it has the `_restricted` field. */
  readonly #published = new Map<string, boolean>();
  readonly #unmatched = new Set<ExistingEntry>();

  private constructor(
    entries: readonly Entry[],
    readonly config: Config,
    /** The config as the site's config file exports it, without defaults. */
    readonly written: UserConfig,
    state: State | undefined,
    private readonly survey: Survey,
    /** The text of `permalinks.json` with the site's current URLs, so that posts that the update moves get redirects. */
    readonly permalinksText: string,
  ) {
    this.names = entries.map(({ name }) => name);
    for (const entry of entries) {
      const { kind, name, id, guid, slug } = entry;
      const known = { kind, name, id, guid, slug, type: definitionOf(entry).name };
      if (entry.status === "publish" && definitionOf(entry).public)
        this.#published.set(name, "_restricted" in entry.fields);
      if (guid !== undefined) this.#byGuid.set(guid, known);
      if (id !== undefined) this.#byId.set(`${known.type} ${id}`, known);
      if (kind === "term") this.#byId.set(`${known.type} /${slug}`, known);
      const wasImported = state
        ? [guid, `${known.type} ${id}`].some((key) => Object.hasOwn(state.hashes, key ?? ""))
        : guid && id;
      if (kind !== "term" && wasImported) this.#unmatched.add(known);
    }
    // Fit new posts to the permalink structures of the first import, not to the current ones. They then need
    // no `permalink` of their own, and follow any structure that the owner has set since.
    const imported =
      state &&
      resolveContentTypes(
        state.config,
        new Structure(state.config.permalink ?? "/%postname%/"),
        config.words,
      );
    for (const { name, structure, hierarchical } of Object.values((imported ?? config).postTypes))
      this.structures.set(name, {
        structure: new Structure(withoutRoot(imported ? "/" : config.root, structure.pattern)),
        nests: hierarchical,
      });
  }

  get languageCodes(): string[] {
    return [this.config, ...this.config.editions].map(({ language }) => language);
  }

  /** The names of all declared fields, with those inside groups and layouts. */
  get fieldNames(): string[] {
    return Object.values(this.written.postTypes ?? {}).flatMap((type) => namesIn(type?.fields));
  }

  /** Loads the site in `root`. Throws a `SiteError` if there is no site, or if it has errors. */
  static async load(root: string, state: State | undefined, survey: Survey): Promise<ExistingSite> {
    if (!CONFIG_FILES.some((name) => existsSync(path.join(root, name))))
      fail({
        code: "destination",
        message: `${root} has no site to update.`,
        hint: "Name the folder of the first import, or leave out --update.",
      });
    const { plan } = await resolveProject(new Project(root, { cache: "off" }), new Problems());
    const { exported } = await loadConfig(root, { cache: "off" });
    const entries = plan.files.flatMap(({ entry }) => (entry && !isRow(entry) ? entry : []));
    return new ExistingSite(
      entries,
      plan.site.config,
      isRecord(exported) ? exported : {},
      state,
      survey,
      formatRecords(plan.ledger.entries()),
    );
  }

  /**
   * The files of imported posts that the export no longer has. Read this after `fileOfPost` has seen every
   * post.
   */
  get vanished(): string[] {
    return [...this.#unmatched].map(({ name }) => name);
  }

  /**
   * Whether the existing file publishes more than the newly imported `text` would, because the post has since
   * become private or partly restricted in WordPress.
   */
  showsMore(name: string, hasPage: boolean, text: string): boolean {
    const hasRestricted = this.#published.get(name);
    return hasRestricted !== undefined && (!hasPage || (!hasRestricted && text.includes("\n  _restricted:")));
  }

  /** The existing file for a post. Matched by guid or id, so it is found even if it was moved or renamed. */
  fileOfPost({ item, type }: NewPost): string | undefined {
    const byGuid = this.#byGuid.get(item.guid);
    // If two items share a guid, only the first item's file records it.
    const isOthers = byGuid?.id !== item.id && this.survey.byId.get(byGuid?.id ?? "")?.guid === item.guid;
    const byId = this.#byId.get(`${type.name} ${item.id}`);
    const hasNoGuid = item.guid === "" || isOthers || type.isSensitive;
    const isSame = withoutHost(byId?.guid) === withoutHost(hasNoGuid ? undefined : item.guid);
    const found = (isOthers ? undefined : byGuid) ?? (isSame ? byId : undefined);
    if (found) this.#unmatched.delete(found);
    return found?.name;
  }

  fileOfTerm({ taxonomy, old, slug }: NewTerm): string | undefined {
    return (this.#byId.get(`${taxonomy.name} ${old.id}`) ?? this.#byId.get(`${taxonomy.name} /${slug}`))
      ?.name;
  }
}
