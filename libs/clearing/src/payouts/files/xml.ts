export interface Element {
  readonly name: string;
  readonly attributes: Readonly<Record<string, string>>;
  readonly content: string | readonly Element[];
}

/** A path such as `Id/IBAN` nests elements. The last has the content and the attributes. */
export function element(
  path: string,
  content: Element['content'],
  attributes: Element['attributes'] = {},
): Element {
  const [name = path, ...inner] = path.split('/');
  return inner.length === 0
    ? { name, attributes, content }
    : { name, attributes: {}, content: [element(inner.join('/'), content, attributes)] };
}

/** It is no library's work, because a library's next release may lay the same document out anew. */
export function xmlDocument(root: Element): string {
  return `<?xml version="1.0" encoding="UTF-8"?>\n${written(root, '')}`;
}

function written({ name, attributes, content }: Element, indent: string): string {
  const pairs = Object.entries(attributes).map(([key, value]) => ` ${key}="${escaped(value)}"`);
  const inside =
    typeof content === 'string'
      ? escaped(content)
      : `\n${content.map((child) => written(child, `${indent}  `)).join('')}${indent}`;
  return `${indent}<${name}${pairs.join('')}>${inside}</${name}>\n`;
}

const escaped = (text: string): string =>
  text.replace(/[&<>"]/g, (character) => `&#${character.charCodeAt(0)};`);
