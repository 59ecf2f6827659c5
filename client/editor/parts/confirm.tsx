import { render } from "preact";
import { Dialog } from "./dialog.js";

/** Shows what else a change will do. Resolves to true if the author chooses to continue. */
export function confirmSideEffects(notices: readonly string[]): Promise<boolean> {
  const holder = document.body.appendChild(document.createElement("div"));
  return new Promise((resolve) => {
    function answer(isConfirmed: boolean): void {
      render(null, holder);
      holder.remove();
      resolve(isConfirmed);
    }
    render(
      <Dialog heading="Before you go on" onClose={() => answer(false)}>
        {notices.map((notice) => (
          <p key={notice}>{notice}</p>
        ))}
        <div class="buttons">
          <button type="button" class="primary" onClick={() => answer(true)}>
            Continue
          </button>
          <button type="button" onClick={() => answer(false)}>
            Cancel
          </button>
        </div>
      </Dialog>,
      holder,
    );
  });
}
