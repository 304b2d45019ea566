// The buttons around the picture.

import { byId } from './dom.ts';
import type { Store } from './store.ts';

/** Ties a row of buttons to a store, by their values. */
export function connectChoices<Choice extends string>(id: string, store: Store<Choice>): void {
  const buttons = [...byId(id, HTMLElement).querySelectorAll('button')];
  const mark = (): void => {
    for (const button of buttons) button.ariaPressed = String(button.value === store.value);
  };
  for (const button of buttons) button.addEventListener('click', () => store.set(button.value as Choice));
  store.subscribe(mark);
  mark();
}

export function showTab(tab: string): void {
  for (const section of document.querySelectorAll<HTMLElement>('#panel > section')) {
    section.hidden = section.id !== `tab-${tab}`;
  }
}

export function addMenuItem(menu: string, label: string, action: () => void): HTMLButtonElement {
  const list = byId(`menu-${menu}`, HTMLElement);
  const button = Object.assign(document.createElement('button'), { type: 'button', textContent: label });
  button.addEventListener('click', () => {
    list.hidePopover();
    action();
  });
  return list.appendChild(button);
}

/** Hears the keys that no field or dialog has a use for. The listener says whether it took one. */
export function onShortcut(listener: (event: KeyboardEvent) => boolean): void {
  addEventListener('keydown', (event) => {
    const typing = 'input:not([type=checkbox]), select, textarea, dialog, [contenteditable]';
    if (event.defaultPrevented || (event.target instanceof Element && event.target.closest(typing))) return;
    if (listener(event)) event.preventDefault();
  });
}
