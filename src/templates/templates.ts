import { posix } from "node:path";
import { Eta } from "eta";
import { remember } from "../collections.js";
import type { Place } from "../diagnostics/diagnostic.js";
import { fail, messageOf, SiteError, UsageError } from "../diagnostics/diagnostic.js";
import { withDeepStacks } from "../diagnostics/stack.js";
import { closest, didYouMean, suggest } from "../diagnostics/suggest.js";
import { readText } from "../files/decode.js";
import { templateNames } from "../routes/hierarchy.js";
import type { PageRoute } from "../routes/route.js";
import { type Compiled, compile, TemplateSyntaxError } from "./compile.js";
import type { LayerFile } from "./layers.js";

/** What Eta passes from one template to the next. */
interface Options {
  readonly filepath?: string;
  readonly blocks?: unknown;
}

const SHORTCODES = "shortcodes/";
const DEEPEST_INCLUDE = 250;
const CANNOT_WAIT =
  "Templates cannot wait. Use await at the top of site.config.ts, and pass the result in params.";

function hintFor(error: unknown, data: object, line: string): string {
  if (error instanceof UsageError) return error.hint;
  const message = messageOf(error);
  if (message.startsWith("await is not defined")) return CANNOT_WAIT;
  const names = Object.keys(data);
  const undeclared = /^(\w+) is not defined/.exec(message)?.[1];
  if (undeclared) {
    const meant = closest(undeclared, names);
    return didYouMean(meant && `it.${meant}`) ?? 'What a template is given starts with "it.", as in it.post.';
  }
  for (const [, name = ""] of line.matchAll(/\bit\.(\w+)/g)) {
    const meant = name in data ? undefined : closest(name, names);
    if (meant) return `Did you mean "it.${meant}"?`;
  }
  if (/Cannot read properties of|not iterable/.test(message)) {
    return "Something here is missing on this page. Check its spelling, or guard it, as in it.post.parent?.title.";
  }
  return "Mend this line. `typecase explain <url>` shows what a page is made from.";
}

/** Finds, compiles and runs templates. Any failure becomes a `SiteError` at the template's line. */
export class Templates {
  readonly shortcodes: ReadonlySet<string>;
  readonly #compiled = new Map<string, Compiled>();
  readonly #included = new Map<string, Map<string, string>>();
  /** The templates that are running, outermost first. */
  readonly #running: string[] = [];
  readonly #eta = new Eta({
    autoTrim: false,
    autoFilter: true,
    filterFunction: (value) => (value === null || value === undefined ? "" : String(value)),
  });

  constructor(
    private readonly files: ReadonlyMap<string, LayerFile>,
    private readonly language: string | undefined,
  ) {
    const names = [...files.keys()].filter((name) => name.startsWith(SHORTCODES));
    this.shortcodes = new Set(names.map((name) => name.slice(SHORTCODES.length)));
    // `include` and `layout` call this.
    this.#eta.render = (name, data, options?: Options) =>
      this.run(this.#resolve(String(name), options?.filepath ?? ""), data, options);
  }

  file(name: string): LayerFile | undefined {
    return this.files.get(name);
  }

  get names(): string[] {
    return [...this.files.keys()];
  }

  /** The names of the site's and its theme's own templates. */
  get ownNames(): string[] {
    return [...this.files].flatMap(([name, { isBuiltIn }]) => (isBuiltIn ? [] : name));
  }

  isOwn(name: string): boolean {
    return this.files.get(name)?.isBuiltIn === false;
  }

  /** The first name that the site or its theme has. The built-in theme serves only where none matches. */
  pick(route: PageRoute, names = templateNames(route)): string {
    if (route.kind === "custom-page") return route.template ?? "";
    if (!("page" in route)) return route.kind;
    // The built-in 404 page has words of its own, and shows no post.
    const passedOver = "post" in route ? [route.post.entry.template, "404"] : [];
    return (
      names.find((name) => this.isOwn(name)) ??
      names.find((name) => !passedOver.includes(name) && this.files.has(name)) ??
      "index"
    );
  }

  runShortcode(name: string, data: object): string {
    return this.run(SHORTCODES + name, data);
  }

  /** The line of the site's own template that is calling a helper. */
  placeOfCall(): Place | undefined {
    const name = this.#running.findLast((running) => this.isOwn(running));
    if (name === undefined) return undefined;
    return { file: this.files.get(name)?.source, line: this.#compiled.get(name)?.lineOf(new Error()) };
  }

  /** Whether one of the site's own templates has such a text. */
  mentions(pattern: RegExp): boolean {
    return this.ownNames.some((name) => pattern.test(readText(this.files.get(name)?.absolute ?? "") ?? ""));
  }

  run(name: string, data: object, options?: Options): string {
    return this.#running.length > 0
      ? this.#run(name, data, options)
      : withDeepStacks(() => this.#run(name, data));
  }

  #run(name: string, data: object, options?: Options): string {
    const file = this.files.get(name) as LayerFile;
    const template = remember(this.#compiled, name, () => this.#compile(file));
    try {
      if (this.#running.push(name) > DEEPEST_INCLUDE)
        throw new UsageError("Templates include one another without end.", "Break the circle.");
      const passed: Options = { blocks: options?.blocks, filepath: name };
      return template.run.call(this.#eta, data, passed);
    } catch (error) {
      if (error instanceof SiteError) throw error;
      const line = template.lineOf(error);
      const hint = hintFor(error, data, readText(file.absolute)?.split("\n")[line - 1] ?? "");
      const message = `The template failed: ${error instanceof UsageError ? error.reason : messageOf(error)}`;
      return fail({ code: "template", file: file.source, line, message, hint });
    } finally {
      this.#running.pop();
    }
  }

  #compile({ absolute, source }: LayerFile): Compiled {
    const text =
      readText(absolute, this.language) ??
      fail({ code: "unreadable", file: source, message: "This cannot be read." });
    try {
      return compile(this.#eta, text, source);
    } catch (error) {
      if (!(error instanceof TemplateSyntaxError)) throw error;
      const waits = /\bawait\b/.test(error.message + text.split("\n")[error.line - 1]);
      const hint = waits ? CANNOT_WAIT : "Check that each <% has its %>, and each { its }.";
      return fail({
        code: "template",
        file: source,
        line: error.line,
        message: `The template is not valid: ${waits ? "it cannot use await." : error.message}`,
        hint,
      });
    }
  }

  /** A name is looked for beside the template that uses it, then from the top of `templates/`. */
  #resolve(written: string, from: string): string {
    const known = remember(this.#included, from, () => new Map<string, string>());
    return remember(known, written, () => {
      const name = written.replace(/\.eta$/, "");
      const fromTop = posix.join("/", name).slice(1);
      const beside = name.startsWith("/") ? fromTop : posix.join(posix.dirname(from), name);
      const found = [beside, fromTop].find((candidate) => this.files.has(candidate));
      if (found) return found;
      throw new UsageError(`There is no template "${written}".`, suggest(fromTop, this.files.keys()));
    });
  }
}
