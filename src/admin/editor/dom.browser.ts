export function element<Name extends keyof HTMLElementTagNameMap>(
  name: Name,
  attributes: Readonly<Record<string, string>> = {},
  ...children: (Node | string)[]
): HTMLElementTagNameMap[Name] {
  const made = document.createElement(name);
  for (const [key, value] of Object.entries(attributes)) made.setAttribute(key, value);
  made.append(...children);
  return made;
}

/** A button that shows its icon if it has one, and otherwise its name. */
export function button(name: string, action: () => void, icon?: string): HTMLButtonElement {
  const made = element('button', { type: 'button', class: 'editor-button' }, name);
  if (icon) {
    made.innerHTML = icon;
    made.firstElementChild?.setAttribute('aria-hidden', 'true');
    made.ariaLabel = name;
    made.title = name;
  }
  // A click must leave the selection in the text.
  made.addEventListener('mousedown', (event) => event.preventDefault());
  made.addEventListener('click', () => made.ariaDisabled !== 'true' && action());
  return made;
}

/** One stop for the Tab key, with the arrow keys moving inside it. */
export function toolbar(name: string, groups: readonly (readonly HTMLElement[])[]): HTMLElement {
  const controls = groups.flat();
  const bar = element(
    'div',
    { role: 'toolbar', 'aria-label': name, class: 'editor-toolbar' },
    ...groups.map((group) => element('div', { class: 'editor-group' }, ...group)),
  );
  const makeStop = (stop: unknown): void => {
    for (const control of controls) control.tabIndex = control === stop ? 0 : -1;
  };
  makeStop(controls[0]);
  bar.addEventListener('focusin', (event) => makeStop(event.target));
  bar.addEventListener('keydown', (event) => {
    const now = controls.findIndex((control) => control.tabIndex === 0);
    const right = bar.matches(':dir(rtl)') ? -1 : 1;
    const next = { ArrowRight: now + right, ArrowLeft: now - right, Home: 0, End: -1 }[event.key];
    if (next === undefined) return;
    event.preventDefault();
    controls.at(next % controls.length)?.focus();
  });
  return bar;
}
