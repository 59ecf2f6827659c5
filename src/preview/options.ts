import type { SiteOptions } from "../site/options.js";
import type { Diagnostic } from "../support/diagnostics/diagnostic.js";

export interface PreviewEvents {
  /** Problems that have not been told before. */
  onProblems?(diagnostics: readonly Diagnostic[]): void;
  /** The site has been resolved, at the start or after a change. */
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
  /** Of the site's front page. */
  readonly url: string;
  readonly overviewUrl: string;
  /** With `editor`. Where the server listens to other machines, it has the secret that lets them in. */
  readonly editorUrl?: string;
  readonly port: number;
  close(): Promise<void>;
}
