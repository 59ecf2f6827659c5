import type { SiteOptions } from "../site/options.js";
import type { Diagnostic } from "../support/diagnostics/diagnostic.js";

export interface PreviewEvents {
  /** Called with problems that have not been reported before. */
  onProblems?(diagnostics: readonly Diagnostic[]): void;
  /** Called each time the site is resolved: at the start, and after each change. */
  onUpdate?(update: { readonly hasErrors: boolean; readonly permalinksAreBehind: boolean }): void;
}

export interface ServeOptions extends Pick<SiteOptions, "url" | "cache">, PreviewEvents {
  /** Default: 4000, or the next that is free. 0 takes any free port. */
  readonly port?: number;
  /** Default: 127.0.0.1. */
  readonly host?: string;
  /** Serves the editor too, which can change `content/`. Default false. */
  readonly editor?: boolean;
}

export interface PreviewServer {
  /** The URL of the site's front page. */
  readonly url: string;
  readonly overviewUrl: string;
  /**
   * The editor's URL, if `editor` is set. If the server accepts other machines, the URL includes the secret key
   * that they need.
   */
  readonly editorUrl?: string;
  readonly port: number;
  close(): Promise<void>;
}
