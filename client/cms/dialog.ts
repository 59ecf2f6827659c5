// Sveltia has no dialog that an event handler can open, so this one borrows its colours and font.

const STYLE = `
.typecase-confirm {
  box-sizing: border-box; width: 480px; max-width: 90vw; margin: auto; padding: 24px;
  border: 1px solid var(--sui-primary-border-color); border-radius: 8px;
  background: var(--sui-primary-background-color); color: var(--sui-primary-foreground-color);
  font: 15px / 1.5 var(--sui-font-family-default);
  &::backdrop { background: rgb(0 0 0 / 40%); }
  h2 { margin: 0; font-size: 18px; }
  p { margin: 12px 0; overflow-wrap: anywhere; }
  form { display: flex; justify-content: end; gap: 8px; margin-top: 20px; }
  button {
    padding: 6px 16px; border: 1px solid var(--sui-primary-border-color); border-radius: 4px;
    background: none; color: inherit; font: inherit; cursor: pointer;
  }
  button[value="continue"] { background: var(--sui-primary-accent-color); color: var(--sui-primary-accent-color-inverted); }
}`;

function element<Tag extends keyof HTMLElementTagNameMap>(
  tag: Tag,
  properties: Partial<HTMLElementTagNameMap[Tag]>,
  ...children: (Node | string)[]
): HTMLElementTagNameMap[Tag] {
  const created = Object.assign(document.createElement(tag), properties);
  created.append(...children);
  return created;
}

/** Shows what else a save does. Resolves to true for Continue, and to false for Cancel or Escape. */
export function askToContinue(notices: readonly string[]): Promise<boolean> {
  const title = "Save this change?";
  const dialog = element(
    "dialog",
    { className: "typecase-confirm", role: "alertdialog", ariaLabel: title },
    element("style", {}, STYLE),
    element("h2", {}, title),
    ...notices.map((notice) => element("p", {}, notice)),
    element(
      "form",
      { method: "dialog" },
      element("button", { value: "continue" }, "Continue"),
      element("button", { value: "cancel", autofocus: true }, "Cancel"),
    ),
  );
  // Sveltia would take Escape as a request to close the form behind the dialog.
  const keepFromSveltia = (event: KeyboardEvent): void => event.stopImmediatePropagation();
  addEventListener("keydown", keepFromSveltia, true);
  document.body.append(dialog);
  dialog.showModal();
  return new Promise((resolve) => {
    dialog.addEventListener("close", () => {
      removeEventListener("keydown", keepFromSveltia, true);
      dialog.remove();
      resolve(dialog.returnValue === "continue");
    });
  });
}
