import { printable } from './chart.js';

export type Attributes = Readonly<Record<string, string | number | undefined>>;

export function escaped(text: string): string {
  return printable(text).replace(/[&<>"']/g, (character) => `&#${character.charCodeAt(0)};`);
}

/** To a hundredth of a pixel. */
export const pixels = (value: number): string => String(Number(value.toFixed(2)));

/** An element. Attribute values are escaped; children are markup already. */
export function element(
  name: string,
  attributes: Attributes,
  children: readonly string[] = [],
): string {
  const pairs = Object.entries(attributes).flatMap(([key, value]) => {
    if (value === undefined) return [];
    return ` ${key}="${typeof value === 'number' ? pixels(value) : escaped(value)}"`;
  });
  const opening = `<${name}${pairs.join('')}`;
  if (children.length === 0) return `${opening}/>`;
  const gap = children.length > 1 ? '\n' : '';
  return `${opening}>${gap}${children.join(gap)}${gap}</${name}>`;
}

export function text(content: string | undefined, attributes: Attributes): string[] {
  return content === undefined || content === ''
    ? []
    : [element('text', attributes, [escaped(content)])];
}
