export function element<Tag extends keyof HTMLElementTagNameMap>(
  tag: Tag,
  className: string,
  ...children: (Node | string)[]
): HTMLElementTagNameMap[Tag] {
  const made = document.createElement(tag);
  if (className) made.className = className;
  made.append(...children);
  return made;
}

export const hint = (words: string): HTMLElement => element('p', 'hint', words);

export const failure = (error: unknown): HTMLElement =>
  element('p', 'bad', error instanceof Error ? error.message : String(error));
