export type Child = Node | string | false | undefined;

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
export function prose(text: string, asCode = (code: string): Child => element('code', '', code)): Child[] {
  return text.split('`').map((part, index) => (index % 2 ? asCode(part) : part));
}

export function button(className: string, onClick: () => void, ...children: Child[]): HTMLButtonElement {
  const node = element('button', className, ...children);
  node.addEventListener('click', onClick);
  return node;
}

/** A link to a page of the manual, such as `assumptions#plaindata`. The build puts the manual beside this page. */
export function docsLink(target: string, text: string): HTMLAnchorElement {
  return Object.assign(element('a', '', text), { href: `docs/${target.replace(/#|$/, '.html$&')}`, target: '_blank' });
}

export function byId<Type extends HTMLElement = HTMLElement>(id: string): Type {
  return document.getElementById(id) as Type;
}

export function counted(count: number, noun: string): string {
  return `${count.toLocaleString('en')} ${noun}${count === 1 ? '' : 's'}`;
}
