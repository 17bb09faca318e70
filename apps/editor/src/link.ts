// A configuration as the fragment of an address, which a browser sends to no server:
//   preset=NAME & bus=axi & KEY=TEXT & KEY@FILE=BASE64 & KEY:json=JSON & out.name=TOP & out.lang=vhdl
import { quoted, Refusal } from '@ip/common';
import {
  buses,
  languages,
  wordAmong,
  type Bus,
  type Configuration,
  type OutputOptions,
  type Setting,
} from './choices.js';

/** Browsers take at least this much. */
export const maxLinkLength = 1_000_000;

function toBase64(bytes: Uint8Array): string {
  const text = btoa(Array.from(bytes, (byte) => String.fromCharCode(byte)).join(''));
  return text.replaceAll('+', '-').replaceAll('/', '_').replaceAll('=', '');
}

function fromBase64(text: string): Uint8Array {
  const binary = atob(text.replaceAll('-', '+').replaceAll('_', '/'));
  return Uint8Array.from(binary, (character) => character.charCodeAt(0));
}

function pairOf([name, setting]: [string, Setting]): [string, string] {
  if ('text' in setting) return [name, setting.text];
  if ('value' in setting) return [`${name}:json`, JSON.stringify(setting.value)];
  // A file's length shows up a link that a mail program has cut short.
  return [`${name}@${setting.file}`, `${setting.bytes.length}.${toBase64(setting.bytes)}`];
}

/** Undefined if it is too long for a link. */
export function fragmentOf({ choices, output }: Configuration): string | undefined {
  const settings = [...choices.settings];
  if (settings.some(([, each]) => 'bytes' in each && each.bytes.length > maxLinkLength)) {
    return undefined;
  }
  const pairs = [
    ['preset', choices.preset],
    ['bus', choices.bus],
    ['out.name', output.name],
    ['out.lang', output.lang],
    ...settings.map(pairOf),
  ].filter((pair): pair is [string, string] => pair[1] !== undefined);
  const text = new URLSearchParams(pairs).toString().replace(/%(2C|2F|3A|40)/g, decodeURIComponent);
  return text.length > maxLinkLength ? undefined : text;
}

function settingOf(key: string, text: string): [string, Setting] {
  const [, name = key, file] = /^([^@]*)@(.*)$/s.exec(key) ?? [];
  if (file !== undefined) {
    const [length, data = ''] = text.split('.');
    const bytes = fromBase64(data);
    if (String(bytes.length) !== length) throw new RangeError('wrong length');
    return [name, { file, bytes }];
  }
  if (!key.endsWith(':json')) return [key, { text }];
  const value: unknown = JSON.parse(text);
  // Throws for a value that is nested too deeply to be posted to a worker.
  return [key.slice(0, -':json'.length), { value: structuredClone(value) }];
}

/** Whether a fragment is a configuration, and not the name of a heading. */
export const isConfiguration = (fragment: string): boolean => fragment.includes('=');

/** What can be read of a fragment, and a line for each part that cannot. */
export function readFragment(fragment: string): Configuration & { faults: string[] } {
  const pairs = isConfiguration(fragment) ? [...new URLSearchParams(fragment)] : [];
  const settings = new Map<string, Setting>();
  let output: OutputOptions = {};
  let bus: Bus | undefined;
  const faults: string[] = [];
  let preset: string | undefined;
  for (const [key, text] of pairs) {
    try {
      if (key === 'preset') preset = text;
      else if (key === 'bus') bus = wordAmong(buses, text);
      else if (key === 'out.name') output = { ...output, name: text };
      else if (key === 'out.lang') output = { ...output, lang: wordAmong(languages, text) };
      else settings.set(...settingOf(key, text));
    } catch (error) {
      const reason = error instanceof Refusal ? error.message : 'is damaged or cut short';
      faults.push(`In the link, ${quoted(key)} ${reason}, so it was left out.`);
    }
  }
  return { choices: { preset, bus, settings }, output, faults };
}
