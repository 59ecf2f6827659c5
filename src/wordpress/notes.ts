import { append } from "../support/collections.js";

/** The messages in the report's "To do" section, most urgent first. */
export const TASKS = {
  exposed:
    "Not public in WordPress, or not all of their text, but still published here, since your files stay",
  conflict:
    "Changed both here and in WordPress. Yours stay; WordPress's are in .typecase/conflicts/ to compare",
  vanished: "No longer in WordPress, and still here. Delete them if they should go",
  waiting:
    "Not taken over yet, since the site would not build with them. Mend the config, and run the update again",
  unread: "Kept private, since the live site did not answer for them. Run the import again with --update",
  ruled: "Kept private, since a field looks like an access rule. If one was public, remove its status",
  unserved: "Kept private, since a visitor gets none of their text",
  partial: "Text that only some could read was moved to the field _restricted. Check what is left",
  empty: "These pages are empty, since a plugin or the theme drew them. Give them a text or a template",
  shortcodes: "These shortcodes show as text until each has a template in templates/shortcodes/",
  frozen: "What a plugin drew on these pages was copied from the live site, and will not change by itself",
  incomplete: "These Elementor pages lack what some widgets drew. Compare each with its field _original",
  seo: "These SEO texts were left out, since the export cannot fill their variables. Write them under seo",
  currency:
    'These types\' prices have no currency. In the config, give their format a style: "currency" and a currency',
} as const;
export type Task = keyof typeof TASKS;

/** Collects the content of the import report while the import runs. */
export class Notes {
  readonly tasks = new Map<Task, string[]>();
  /** Sentences about what the importer guessed because the export does not record it. */
  readonly assumed: string[] = [];
  /** The things that were not imported, grouped by reason. */
  readonly skipped = new Map<string, string[]>();
  /** The things that were imported with a change or that need a look, grouped by reason. */
  readonly changed = new Map<string, string[]>();

  addTask(task: Task, what: string): void {
    append(this.tasks, task, what);
  }

  assume(sentence: string): void {
    this.assumed.push(sentence);
  }

  skip(reason: string, what: string): void {
    append(this.skipped, reason, what);
  }

  change(reason: string, what: string): void {
    append(this.changed, reason, what);
  }
}

/** Names an item in the report, as in "post 12". Never uses the title, which may be private. */
export function itemLabel({ type, id }: { readonly type: string; readonly id: string }): string {
  return `${type} ${id}`.trim();
}
