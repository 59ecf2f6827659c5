import { posix } from "node:path";
import { Eta, type EtaConfig } from "eta";
import { templateNames } from "../../resolve/routes/hierarchy.js";
import type { PageRoute } from "../../resolve/routes/route.js";
import { lazy, remember } from "../../support/collections.js";
import type { Place } from "../../support/diagnostics/diagnostic.js";
import { fail, messageOf, SiteError, UsageError } from "../../support/diagnostics/diagnostic.js";
import { withDeepStacks } from "../../support/diagnostics/stack.js";
import { closest, didYouMean, suggest } from "../../support/diagnostics/suggest.js";
import { readText } from "../../support/files/decode.js";
import { type Compiled, compile, TemplateSyntaxError } from "./compile.js";
import type { Format } from "./formats.js";
import { formatOf } from "./formats.js";
import { templatesUsedBy } from "./includes.js";
import type { LayerFile } from "./layers.js";
import type { PageData, ShortcodeData, TemplateData } from "./template-data.js";

/** The options that Eta passes from a template to its includes and its layout. */
interface Options {
  readonly filepath?: string;
  readonly blocks?: unknown;
}

/** One template file, from any layer. */
interface Template {
  readonly name: string;
  readonly file: LayerFile;
  readonly compiled: () => Compiled;
  /** Caches the templates that this one includes, by the name written in `include`. */
  readonly included: Map<string, Template>;
}

/**
 * A placeholder for null and undefined on their way from Eta's filter function to its escape function, so that a format
 * can tell them from an empty string.
 */
const NOTHING = { toString: () => "" };
const LOWER_LAYER_PREFIX = "theme:";
const SHORTCODES = "shortcodes/";
const MAX_INCLUDE_DEPTH = 250;
const CANNOT_WAIT =
  "Templates cannot wait. Use await at the top of site.config.ts, and pass the result in params.";
const UNBALANCED = "Check that each <% has its %>, and each { its }.";
const LONE_QUOTE = "Close each quote. An apostrophe in a // comment opens one too: write /* … */ instead.";

function hintForFailure(error: unknown, data: object, line: string): string {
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
  /** Templates by absolute path. */
  readonly #templates = new Map<string, Template>();
  /** The stack of running templates, outermost first. */
  readonly #running: Template[] = [];
  readonly #html = this.#createEta({
    filterFunction: (value) => (value === null || value === undefined ? "" : String(value)),
  });
  readonly #etas = new Map<Format, Eta>();

  constructor(
    private readonly files: ReadonlyMap<string, LayerFile>,
    private readonly language: string | undefined,
  ) {
    const names = [...files.keys()].filter((name) => name.startsWith(SHORTCODES));
    this.shortcodes = new Set(names.map((name) => name.slice(SHORTCODES.length)));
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

  /** The names in `ownNames` that no other template includes or uses as its layout. */
  readonly standaloneNames = lazy(() => {
    const { names } = this;
    const used = new Set<string>();
    for (const [name, top] of this.files) {
      // A replaced file may still run, through `theme:`.
      for (let file: LayerFile | undefined = top; file; file = file.replaces)
        for (const other of templatesUsedBy(name, readText(file.absolute) ?? "", names)) used.add(other);
    }
    return this.ownNames.filter((name) => !used.has(name));
  });

  isOwn(name: string): boolean {
    return this.files.get(name)?.isBuiltIn === false;
  }

  /**
   * Chooses a route's template: the first of `names` that the site, its theme or a plugin has, or else the first
   * built-in one.
   */
  pick(route: PageRoute, names: readonly string[] = templateNames(route)): string {
    if (route.kind === "custom-page") return route.template ?? "";
    if (!("page" in route)) return route.kind;
    if ("post" in route && route.output) return route.output.template;
    // The built-in 404 template has fixed text and shows no post, so it is skipped for a site's own `content/404.md`. A
    // post's `template` key never selects a built-in template.
    const skipped = "post" in route ? [route.post.entry.template, "404"] : [];
    return (
      names.find((name) => this.isOwn(name)) ??
      names.find((name) => !skipped.includes(name) && this.files.has(name)) ??
      "index"
    );
  }

  runShortcode(name: string, data: ShortcodeData): string {
    return this.run(SHORTCODES + name, data);
  }

  /** The file and line of the site's own template that is calling a helper, for the helper's warnings. */
  placeOfCall(): Place | undefined {
    // A body is cached for all pages, so the search stops at a shortcode and ignores the page template above it.
    const template = this.#running.findLast(
      ({ name, file }) => !file.isBuiltIn || name.startsWith(SHORTCODES),
    );
    if (!template || template.file.isBuiltIn) return undefined;
    return { file: template.file.source, line: template.compiled().lineOf(new Error()) };
  }

  /** Whether the source of any template outside the built-in theme matches a pattern. */
  mentions(pattern: RegExp): boolean {
    return this.ownNames.some((name) => pattern.test(readText(this.files.get(name)?.absolute ?? "") ?? ""));
  }

  run(name: string, data: TemplateData, eta = this.#html): string {
    return withDeepStacks(() =>
      this.#run(this.#templateOf(name, this.files.get(name) as LayerFile), data, eta),
    );
  }

  /** Runs a template for a file that is not a page. `<%= %>` escapes for the file's format, such as JSON or CSV. */
  runFor(path: string, name: string, data: PageData): string {
    const format = formatOf(path);
    const eta = remember(this.#etas, format, () =>
      this.#createEta({
        filterFunction: (value) => (value ?? NOTHING) as string,
        escapeFunction: (value) => format.print(value === NOTHING ? undefined : value),
      }),
    );
    const text = this.run(name, data, eta);
    try {
      return format.finish?.(text, data.site.timezone) ?? text;
    } catch (error) {
      const message = `The template does not make valid JSON: ${messageOf(error).replace(/\s+/g, " ")}`;
      const hint =
        "<%= %> prints a whole value, quotes included. To print a list with its commas, give it the list.";
      return fail({ code: "template", file: this.files.get(name)?.source, line: 1, message, hint });
    }
  }

  #createEta(printing: Partial<EtaConfig>): Eta {
    const eta = new Eta({ autoTrim: false, autoFilter: true, ...printing });
    // Eta's `include` and `layout` call `render`, so replacing it makes them look in our layers.
    eta.render = (name, data, options?: Options) =>
      this.#run(
        this.#resolve(String(name), this.#templates.get(options?.filepath ?? "") as Template),
        data,
        eta,
        options,
      );
    return eta;
  }

  #templateOf(name: string, file: LayerFile): Template {
    return remember(this.#templates, file.absolute, () => ({
      name,
      file,
      compiled: lazy(() => this.#compile(file)),
      included: new Map(),
    }));
  }

  #run(running: Template, data: object, eta: Eta, options?: Options): string {
    const { file } = running;
    const template = running.compiled();
    try {
      if (this.#running.push(running) > MAX_INCLUDE_DEPTH)
        throw new UsageError(
          "Templates include one another without end.",
          `Break the circle. To run the file that one replaces, write "${LOWER_LAYER_PREFIX}" before its name.`,
        );
      const passed: Options = { blocks: options?.blocks, filepath: file.absolute };
      return template.run.call(eta, data, passed);
    } catch (error) {
      if (error instanceof SiteError) throw error;
      const line = template.lineOf(error);
      const hint = hintForFailure(error, data, readText(file.absolute)?.split("\n")[line - 1] ?? "");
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
      return compile(this.#html, text, source);
    } catch (error) {
      if (!(error instanceof TemplateSyntaxError)) throw error;
      const waits = /\bawait\b/.test(error.message + text.split("\n")[error.line - 1]);
      const syntaxHint = error.message.includes("unclosed string") ? LONE_QUOTE : UNBALANCED;
      const hint = waits ? CANNOT_WAIT : syntaxHint;
      return fail({
        code: "template",
        file: source,
        line: error.line,
        message: `The template is not valid: ${waits ? "it cannot use await." : error.message}`,
        hint,
      });
    }
  }

  /** Finds an included template: first beside the template that includes it, then from the top of `templates/`. */
  #resolve(written: string, from: Template): Template {
    return remember(from.included, written, () => {
      const isFromLowerLayer = written.startsWith(LOWER_LAYER_PREFIX);
      const name = written.slice(isFromLowerLayer ? LOWER_LAYER_PREFIX.length : 0).replace(/\.eta$/, "");
      const fromTop = posix.join("/", name).slice(1);
      const beside = name.startsWith("/") ? fromTop : posix.join(posix.dirname(from.name), name);
      for (const candidate of [beside, fromTop]) {
        let file = this.files.get(candidate);
        while (isFromLowerLayer && file && file.layer >= from.file.layer) file = file.replaces;
        if (file) return this.#templateOf(candidate, file);
      }
      if (this.files.has(fromTop))
        throw new UsageError(
          `No theme or plugin beneath this file has "${fromTop}".`,
          `Leave out "${LOWER_LAYER_PREFIX}".`,
        );
      throw new UsageError(`There is no template "${written}".`, suggest(fromTop, this.files.keys()));
    });
  }
}
