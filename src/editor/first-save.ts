// Makes a new post's first save safe to repeat. If the answer is lost, the browser still holds a "new" post, and
// saving that again must update the file that was created, not create another.

import { fileOf } from "../sources/content/file-names.js";
import { Cache, digest } from "../support/files/cache.js";
import type { EditorContext } from "./context.js";
import { withSlug } from "./form-file.js";
import { fileHash } from "./open.js";
import type { FormState } from "./protocol.js";

/** The file that a form's first save created. Kept on disk, because the server may be restarted before the repeat. */
interface Receipt {
  readonly name: string;
  readonly text: string;
}

const receiptsOf = ({ root }: EditorContext): Cache => new Cache(root, "first-saves", "read-write");

function keyOf({ address, newId }: FormState): string | undefined {
  return address.file === undefined && newId ? digest(newId) : undefined;
}

/** Runs `create` with a receipt in place. The receipt is written first, so that a kill cannot leave a file without one. */
export async function withReceipt<T>(
  context: EditorContext,
  form: FormState,
  receipt: Receipt,
  create: () => Promise<T>,
): Promise<T> {
  const key = keyOf(form);
  if (!key) return create();
  receiptsOf(context).write(key, Buffer.from(JSON.stringify(receipt)));
  try {
    return await create();
  } catch (error) {
    // Another post may take the name now, and must not be mistaken for this one.
    receiptsOf(context).write(key, Buffer.from("null"));
    throw error;
  }
}

/** If a new post's form has created its file already, returns a form that edits that file. Else returns `form`. */
export function resumeForm(context: EditorContext, form: FormState): FormState {
  const key = keyOf(form);
  const stored = key && receiptsOf(context).read(key);
  const receipt: Receipt | null = stored ? JSON.parse(stored.toString()) : null;
  if (!receipt || !context.folder.has(receipt.name)) return form;
  const address = { file: fileOf(receipt.name) };
  // A form that has a hash has been through the conflict dialog, and knows a later text than the receipt's.
  const origin = form.hash ? form : { base: receipt.text, hash: fileHash(receipt.text) };
  return { address, base: origin.base, hash: origin.hash, data: withSlug(form), body: form.body };
}
