import { existsSync } from "node:fs";
import path from "node:path";
import type { UserConfig } from "../../interface/options.js";
import { resolveProject } from "../../site/outcome.js";
import { Project } from "../../site/project.js";
import { pendingRecord } from "../../site/record.js";
import type { Config } from "../../sources/config/config.js";
import { resolveContentTypes } from "../../sources/config/content-types.js";
import { CONFIG_FILES } from "../../sources/config/file-names.js";
import { loadConfig } from "../../sources/config/load.js";
import { Structure } from "../../sources/config/structure.js";
import { definitionOf, type Entry, isRow } from "../../sources/content/entry.js";
import { isRecord } from "../../support/collections.js";
import { fail, Problems } from "../../support/diagnostics/diagnostic.js";
import { withoutRoot } from "../../support/urls.js";
import type { NewPost, NewTerm } from "../draft.js";
import type { Survey } from "../survey.js";
import type { State } from "./state.js";

/** Moving a site to another domain often rewrites its guids. */
const withoutHost = (guid: string | undefined): string | undefined => guid?.replace(/^https?:\/\/[^/]+/, "");

type Known = Pick<Entry, "kind" | "name" | "id" | "guid" | "slug"> & { readonly type: string };

/** The site that an update changes. */
export class Earlier {
  /** Of all its files, within `content/`. */
  readonly names: readonly string[];
  readonly structures = new Map<string, { structure: Structure; nests: boolean }>();
  readonly #byGuid = new Map<string | undefined, Known>();
  /** By `type id`, and for terms by `taxonomy /slug` too. */
  readonly #byId = new Map<string, Known>();
  /** By the name of each published post, whether it holds text back. */
  readonly #published = new Map<string, boolean>();
  readonly #unmatched = new Set<Known>();

  private constructor(
    entries: readonly Entry[],
    readonly config: Config,
    /** What its config file exports. */
    readonly written: UserConfig,
    state: State | undefined,
    private readonly survey: Survey,
    /** Writes its present URLs into `permalinks.json`, so that those of moved posts will redirect. */
    readonly recordUrls: (() => void) | undefined,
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
    // An owner who has changed a structure wants that for new posts too, so they are fitted to the one that was imported.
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

  /** Throws a `SiteError` where there is no site, or it has errors. */
  static async load(root: string, state: State | undefined, survey: Survey): Promise<Earlier> {
    if (!CONFIG_FILES.some((name) => existsSync(path.join(root, name))))
      fail({
        code: "destination",
        message: `${root} has no site to update.`,
        hint: "Name the folder of the first import, or leave out --update.",
      });
    const { plan } = await resolveProject(new Project(root, { cache: "off" }), new Problems());
    const { exported } = await loadConfig(root, { cache: "off" });
    const entries = plan.files.flatMap(({ entry }) => (entry && !isRow(entry) ? entry : []));
    return new Earlier(
      entries,
      plan.site.config,
      isRecord(exported) ? exported : {},
      state,
      survey,
      pendingRecord(root, plan),
    );
  }

  /** The files of imported posts that the export no longer has. Ask once all posts have been looked up. */
  get vanished(): string[] {
    return [...this.#unmatched].map(({ name }) => name);
  }

  /** Whether a file publishes what the import's own version of it holds back. */
  showsMore(name: string, isLive: boolean, text: string): boolean {
    const holdsBack = this.#published.get(name);
    return holdsBack !== undefined && (!isLive || (!holdsBack && text.includes("\n  _restricted:")));
  }

  /** Wherever it has been moved since. */
  fileOfPost({ item, type }: NewPost): string | undefined {
    const byGuid = this.#byGuid.get(item.guid);
    // Where two items share a guid, only the first one's file has it.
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
