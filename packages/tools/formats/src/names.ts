import { Refusal } from '@ip/common';

/** The extension in lower case, with its dot; empty if there is none. */
export function extensionOf(name: string): string {
  return /\.[^./\\]*$/.exec(name)?.[0].toLowerCase() ?? '';
}

export function refusalIn(name: string, reason: string): Refusal {
  return new Refusal(`${shownName(name)}: ${reason}`);
}

export function refusalAt(name: string, line: number, reason: string): Refusal {
  return new Refusal(`${shownName(name)}, line ${line}: ${reason}`);
}

export function shownName(name: string): string {
  return name === '-' ? 'standard input' : name;
}
