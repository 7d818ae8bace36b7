type Child = Node | string | false | undefined;

/** A string becomes a text node. Nothing in the page is made from HTML, so what users type cannot be markup. */
export function element<Tag extends keyof HTMLElementTagNameMap>(
  tag: Tag,
  className: string,
  ...children: Child[]
): HTMLElementTagNameMap[Tag] {
  const node = document.createElement(tag);
  if (className) node.className = className;
  node.append(...children.filter((child): child is Node | string => !!child));
  return node;
}

/** Sets what is between backticks as code. */
export function prose(text: string): Child[] {
  return text.split('`').map((part, index) => (index % 2 ? element('code', '', part) : part));
}

export function byId<Type extends HTMLElement = HTMLElement>(id: string): Type {
  return document.getElementById(id) as Type;
}

export function counted(count: number, noun: string): string {
  return `${count.toLocaleString('en')} ${noun}${count === 1 ? '' : 's'}`;
}
