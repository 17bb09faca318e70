import { existsSync } from 'node:fs';
import { join, posix } from 'node:path';
import { Refusal } from '@ip/common';
import { repository } from '../places.js';
import type { Page } from './site-map.js';

/** Code, which is left alone, or a link. */
const codeOrLink = /^ *```[^]*?^ *```$|`[^`\n]*`|\[((?:`[^`\n]*`|[^\]\n])*)\]\(([^)\s]+)\)/gm;

/** Points a page's links to files of the repository at their pages. A file with none stays a name. */
export function withSiteLinks(text: string, page: Page, pages: readonly Page[]): string {
  return text.replace(codeOrLink, (whole, label?: string, target?: string) => {
    if (target === undefined || /^([a-z]+:|#|\/)/.test(target)) return whole;
    const [path, fragment] = target.split('#');
    const file = posix.join(posix.dirname(page.source), path!).replace(/\/$/, '');
    const linked = pages.find(({ source }) => source === file || source === `${file}/README.md`);
    if (linked !== undefined) {
      return `[${label}](/${linked.route}.md${fragment === undefined ? '' : `#${fragment}`})`;
    }
    if (existsSync(join(repository, file))) return label!;
    throw new Refusal(`${page.source} links to ${target}, which does not exist`);
  });
}
