import type { VNode } from "preact";
import { useEffect, useId, useState } from "preact/hooks";
import type { Option } from "../../../src/editor/protocol.js";

export interface ComboboxProps {
  readonly id?: string;
  readonly "aria-label"?: string;
  readonly "aria-describedby"?: string;
  readonly "aria-invalid"?: boolean;
  /** The label of the current value. */
  readonly text?: string;
  readonly placeholder?: string;
  /** Whether typed text that matches no option can be picked as a new value. */
  readonly allowsNew?: boolean;
  find(search: string): Promise<readonly Option[]>;
  /** Called with the picked option, or with undefined when the user clears the text. */
  onPick(option: Option | undefined): void;
}

/**
 * A text input with search suggestions. Arrow keys highlight an option, Enter picks it, and Escape cancels.
 */
export function Combobox({ text = "", allowsNew, find, onPick, ...input }: ComboboxProps): VNode {
  const listId = useId();
  const [typed, setTyped] = useState<string>();
  const [isOpen, setOpen] = useState(false);
  const [found, setFound] = useState<{ search?: string; options: readonly Option[] }>({ options: [] });
  const [active, setActive] = useState(-1);
  const search = typed?.trim() ?? "";
  const isFresh = found.search === search;
  const isNew =
    allowsNew &&
    search !== "" &&
    !found.options.some(({ label }) => label.toLowerCase() === search.toLowerCase());
  const options = isNew
    ? [...found.options, { value: search, label: search, detail: "New", isNew: true }]
    : found.options;

  useEffect(() => {
    let isWanted = isOpen;
    const show = (all: readonly Option[]): unknown => isWanted && setFound({ search, options: all });
    if (isOpen) find(search).then(show, () => show([]));
    return () => {
      isWanted = false;
    };
  }, [search, isOpen]);
  useEffect(
    () => document.getElementById(`${listId}-${active}`)?.scrollIntoView({ block: "nearest" }),
    [active],
  );

  function close(): void {
    setOpen(false);
    setTyped(undefined);
    setActive(-1);
    setFound({ options: [] });
  }

  function pick(option: Option | undefined): void {
    close();
    onPick(option);
  }

  /**
   * Handles Enter with no option highlighted: picks an exact match, else the typed text if new values are
   * allowed, else the first suggestion.
   */
  async function pickTyped(): Promise<void> {
    const all = isFresh ? found.options : await find(search).catch(() => []);
    const exact = all.find(({ label }) => label.toLowerCase() === search.toLowerCase());
    const option = exact ?? (allowsNew ? { value: search, label: search, isNew: true } : all[0]);
    if (option) pick(option);
  }

  function onKeyDown(event: KeyboardEvent): void {
    const step = { ArrowDown: 1, ArrowUp: -1 }[event.key];
    if (event.isComposing || !(step || (isOpen && ["Enter", "Escape"].includes(event.key)))) return;
    event.preventDefault();
    if (step) {
      setOpen(true);
      setActive(Math.min(options.length - 1, Math.max(0, active + step)));
    } else if (event.key === "Escape") close();
    else if (options[active]) pick(options[active]);
    else if (search) pickTyped();
    else if (typed === "") pick(undefined);
  }

  function onBlur(): void {
    if (typed === "" && text) onPick(undefined);
    // Pick without waiting for a search, because the click that takes the focus may be on Save.
    if (allowsNew && search)
      onPick(options.find(({ label }) => label.toLowerCase() === search.toLowerCase()));
    close();
  }

  const isShown = isOpen && options.length > 0;
  return (
    <div class="combobox">
      <input
        {...input}
        type="text"
        role="combobox"
        autocomplete="off"
        aria-autocomplete="list"
        aria-expanded={isShown}
        aria-controls={listId}
        aria-activedescendant={isShown && active >= 0 ? `${listId}-${active}` : undefined}
        value={typed ?? text}
        onClick={() => setOpen(true)}
        onFocus={(event) => event.currentTarget.select()}
        onInput={(event) => {
          setTyped(event.currentTarget.value);
          setOpen(true);
          setActive(-1);
        }}
        onKeyDown={onKeyDown}
        onBlur={onBlur}
      />
      <div
        id={listId}
        role="listbox"
        aria-label="Suggestions"
        tabIndex={-1}
        hidden={!isShown}
        onMouseDown={(event) => event.preventDefault()}
      >
        {isShown &&
          options.map((option, index) => (
            // biome-ignore lint/a11y: the focus stays in the box, which has the keys
            <div
              key={option.value}
              id={`${listId}-${index}`}
              role="option"
              aria-selected={index === active}
              onClick={() => pick(option)}
            >
              {option.label}
              {option.detail && <small aria-hidden="true">{option.detail}</small>}
            </div>
          ))}
      </div>
      {isOpen && isFresh && !isShown && search && <p class="nothing">Nothing matches.</p>}
    </div>
  );
}
