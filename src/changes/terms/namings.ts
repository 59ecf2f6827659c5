import { PostNode } from "../../resolve/model/post.js";
import type { SiteModel } from "../../resolve/model/site.js";
import { type Entry, isRow, type TermEntry } from "../../sources/content/entry.js";
import { remember } from "../../support/collections.js";
import { type FixedPlace, namesInConfig, type TermName, termNamesIn } from "./names.js";
import { Naming } from "./naming.js";
import type { PlannedTerm, Wording } from "./planned-term.js";
import type { TermPlan } from "./term-plan.js";

const nameKey = (language: string, [taxonomy, written]: TermName): string =>
  `${language} ${taxonomy} ${written.trim().replace(/\s+/g, " ").normalize("NFC")}`;

/** Every naming of a term in the site's files, rows and config. */
export class Namings {
  readonly #byName = new Map<string, Naming | undefined>();
  readonly #byChildFile = new Map<string, Naming>();
  readonly #fixed = new Map<string, Naming | undefined>();

  constructor(private readonly plan: TermPlan) {
    const { edited } = plan;
    for (const term of plan.terms)
      for (const wording of term.wordings.values()) this.addParentOf(term, wording);
    for (const { entry } of edited.plan.files) if (entry) this.#addEntry(entry);
    for (const site of edited.plan.site.editions)
      for (const [name, fixedIn] of namesInConfig(site)) this.#addName(site, name, fixedIn);
  }

  get all(): Naming[] {
    const all = [...this.#fixed.values(), ...this.#byChildFile.values(), ...this.#byName.values()];
    return all.filter((naming) => naming !== undefined);
  }

  /** The text that should stand for a name in a post's terms or in a field. */
  respell(language: string, name: TermName): string {
    const naming = this.#byName.get(nameKey(language, name));
    return naming?.spelling === undefined || naming.spelling === naming.source.written
      ? name[1]
      : naming.spelling;
  }

  /** Whether an entry's file must be rewritten. */
  affect(entry: Entry): boolean {
    const { language } = this.plan.edited.siteOf(entry).config;
    const isRespelled = (name: TermName): boolean => this.respell(language, name) !== name[1];
    return this.newParentFor(entry.name) !== undefined || [...termNamesIn(entry)].some(isRespelled);
  }

  /** The new `parent` of a term file, which is empty to remove the key. Undefined if the key stays as it is. */
  newParentFor(file: string): string | undefined {
    const naming = this.#byChildFile.get(file);
    return naming?.spelling === naming?.source.written ? undefined : naming?.spelling;
  }

  addParentOf(term: PlannedTerm, wording: Wording): void {
    const { file, entry, language } = wording;
    if (file === undefined) return;
    const written = entry?.parent ?? "";
    // A parent that matches no term is an error of its own, which is left to be reported.
    if (written !== "" && !term.parentIn(language)) return;
    const fixedIn = entry && isRow(entry) ? ({ kind: "row", entry } as const) : undefined;
    const meant = entry && this.plan.parentNamedBy(entry);
    const source = { language, written, meant, fixedIn, child: { term, wording } };
    if (written === "" || meant) this.#byChildFile.set(file, new Naming(source, this.plan));
  }

  #addEntry(entry: Entry): void {
    const { edited } = this.plan;
    const site = edited.siteOf(entry);
    const item = edited.items().get(entry.name);
    const isInSite = item instanceof PostNode ? item.isVisible : item !== undefined;
    for (const name of termNamesIn(entry)) {
      const naming = this.#addName(site, name, isRow(entry) ? { kind: "row", entry } : undefined);
      if (!naming || !isInSite || naming.isInUse) continue;
      naming.isInUse = true;
      for (const term of naming.target?.lineIn(site.config.language) ?? []) term.isDormant = false;
    }
    if (entry.kind === "term" && !item && !isRow(entry)) this.#addHiddenParent(entry, site);
  }

  /** The `parent` of a trashed or private term file must still be right when the file comes back. */
  #addHiddenParent(entry: TermEntry, { config: { language } }: SiteModel): void {
    const meant = this.plan.parentNamedBy(entry);
    if (meant)
      this.#byChildFile.set(
        entry.name,
        new Naming({ language, written: entry.parent ?? "", meant }, this.plan),
      );
  }

  #addName(site: SiteModel, name: TermName, fixedIn: FixedPlace | undefined): Naming | undefined {
    const { language, taxonomies } = site.config;
    const key = (fixedIn?.kind ?? "") + nameKey(language, name);
    return remember(fixedIn ? this.#fixed : this.#byName, key, () => {
      const [taxonomy, written] = [taxonomies[name[0]], name[1].normalize("NFC")];
      const meant = taxonomy && this.plan.named(site, taxonomy, written);
      return meant && new Naming({ language, written, meant, fixedIn }, this.plan);
    });
  }
}
