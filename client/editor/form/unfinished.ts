// Some inputs can hold text that is not a value yet: half a date, a name that matches no post, or invalid JSON. That
// text is not in the form's data, so a save would drop it. Such an input is invalid by the browser's own constraint
// validation: `badInput` for dates and numbers, and `setCustomValidity` for ours.

import { picksInProgress } from "../parts/combobox.js";
import { ServerError } from "../server.js";

export type Input = HTMLInputElement | HTMLTextAreaElement;

const HOW_TO_FINISH: Readonly<Record<string, string>> = {
  date: "Finish the date with a day that exists, or clear it.",
  time: "Finish the time, with AM or PM if it asks for that, or clear it.",
  number: "Enter a number, or clear it.",
};

/** What the author must do before this input's text can be saved, or undefined if it can be. */
export function whyUnfinished(input: Input): string | undefined {
  if (!input.isConnected || input.disabled) return undefined;
  if (input.validity.customError) return input.validationMessage;
  return input.validity.badInput ? HOW_TO_FINISH[input.type] : undefined;
}

/** Throws if an input is unfinished. Each such input shows why at its control, and the first gets the focus. */
export async function assertFinished(form: HTMLElement | null): Promise<void> {
  await Promise.all(picksInProgress);
  const inputs = [...(form?.querySelectorAll<Input>("input, textarea") ?? [])].filter(whyUnfinished);
  if (inputs.length === 0) return;
  // `checkValidity` fires the `invalid` event, which `Control` listens for.
  for (const input of inputs) input.checkValidity();
  inputs[0]?.focus();
  throw new ServerError(
    inputs.map((input) => {
      const label = input.closest(".control")?.querySelector("label, legend")?.textContent;
      return { severity: "error", message: `${label} is not finished.` };
    }),
  );
}
