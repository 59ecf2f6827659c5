export interface SiteOptions {
  /** Overrides the config's `url`. */
  readonly url?: string;
  /** Includes drafts and pending posts. */
  readonly drafts?: boolean;
  /** Includes scheduled posts. */
  readonly future?: boolean;
  /** With false, `.typecase/` is neither read nor written. */
  readonly cache?: boolean;
  /** The time that decides whether a post is still scheduled. Default: the current time. */
  readonly now?: Date;
}

export interface BuildProgress {
  readonly step: "waiting" | "reading" | "markdown" | "rendering";
  readonly done?: number;
  readonly total?: number;
}

export interface BuildOptions extends SiteOptions {
  /** The output folder, relative to the working directory. Default: `_site` in the site's folder. */
  readonly out?: string;
  /** Warnings fail the build. */
  readonly strict?: boolean;
  /** Leaves `permalinks.json` alone, and fails if a URL in it would be lost. */
  readonly frozen?: boolean;
  readonly onProgress?: (progress: BuildProgress) => void;
}

/** Lets the command line stop a build on a signal. A program that calls `build` handles its own signals. */
export interface Interruption {
  /** Until the returned function is called, a signal runs `clearUp` and then ends the process. */
  listen(clearUp: () => Promise<void>): () => void;
  /** Runs a long synchronous step in a way that Ctrl-C can still interrupt. */
  run(step: () => void): Promise<void>;
}
