export interface SiteOptions {
  /** Overrides the config's `url`. */
  readonly url?: string;
  /** Includes drafts and pending posts. */
  readonly drafts?: boolean;
  /** Includes scheduled posts. */
  readonly future?: boolean;
  /** False neither reads nor writes `.typecase/`. */
  readonly cache?: boolean;
  /** The time that decides what is still scheduled. Default: the present. */
  readonly now?: Date;
}

export interface BuildProgress {
  readonly step: "waiting" | "reading" | "markdown" | "rendering";
  readonly done?: number;
  readonly total?: number;
}

export interface BuildOptions extends SiteOptions {
  /** From the working directory. Default: `_site` in the site's folder. */
  readonly out?: string;
  /** Warnings fail the build. */
  readonly strict?: boolean;
  /** Leaves `permalinks.json` alone, and fails if a URL in it would be lost. */
  readonly frozen?: boolean;
  readonly onProgress?: (progress: BuildProgress) => void;
}

/** How the command stops a build halfway. A program that calls `build` handles its own signals. */
export interface Interruption {
  /** Until the returned function is called, a signal runs `clearUp` and then ends the process. */
  listen(clearUp: () => Promise<void>): () => void;
  /** Runs a step that does not pause, so that Ctrl-C can still stop it. */
  run(step: () => void): Promise<void>;
}
