import type { Problems } from "../../support/diagnostics/diagnostic.js";
import type { Plan } from "./plan.js";
import { type FileRoute, type GeneratedRoute, type Route, sourceOf } from "./route.js";
import { RouteTable } from "./table.js";

/** A file that is published only if a page refers to it: a linked attachment, a resized image or an asset. */
export type UsedFile = FileRoute | GeneratedRoute;

/** The files that rendered pages have used. They stay out of the plan's table, so that no page affects how another renders. */
export class UsedFiles {
  readonly #table: RouteTable;
  readonly #seen = new Set<UsedFile>();
  /** Files that cannot be checked for clashes yet, because plugins may still add a route at their path. */
  #waiting: UsedFile[] = [];

  constructor(
    private readonly plan: Plan,
    problems: Problems,
  ) {
    this.#table = new RouteTable(plan.site, problems);
  }

  get size(): number {
    return this.#table.size;
  }

  /** A live iterator: it also visits files that are added during the iteration. */
  values(): IterableIterator<Route> {
    return this.#table.values();
  }

  get(path: string): Route | undefined {
    return this.#table.get(path);
  }

  /** Adds a file unless the site already has it. Reports a clash with any other route. */
  add(file: UsedFile): void {
    if (this.#seen.has(file)) return;
    this.#seen.add(file);
    this.#insert(file);
  }

  /** Retries the waiting files, after the plan has gained routes. */
  addWaiting(): void {
    const waiting = this.#waiting;
    this.#waiting = [];
    for (const file of waiting) this.#insert(file);
  }

  #insert(file: UsedFile): void {
    const { plan } = this;
    if (!plan.isComplete || plan.isUndecided(file.path)) {
      this.#waiting.push(file);
      return;
    }
    const present = plan.routes.get(file.path) ?? this.#table.get(file.path);
    // An asset's name contains its hash, so two assets with one name have the same content.
    const isSame =
      present?.kind === file.kind && (sourceOf(present) === sourceOf(file) || file.kind === "static");
    if (isSame) return;
    const rival = plan.routes.rivalOf(file.path);
    if (rival) this.#table.reportClash(file, rival);
    else this.#table.add(file);
    if (!rival && "absolute" in file) this.#addFormerCopies(file);
  }

  /** Publishes a file at its former URLs too, wherever nothing else is. */
  #addFormerCopies(file: FileRoute): void {
    const { formerFiles, routes } = this.plan;
    for (const copy of formerFiles.copiesOf(file)) if (!routes.rivalOf(copy.path)) this.#table.offer(copy);
  }
}
