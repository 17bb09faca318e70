import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';

const origin = 'http://site.invalid';

/**
 * Each link below `folder` to a file or a heading that is not there, and each script, style or
 * picture that would come from another host. VitePress checks only links between its own pages.
 */
export function deadLinks(folder: string, base: string): string[] {
  const files = readdirSync(folder, { recursive: true, encoding: 'utf8' }).map((file) =>
    file.replaceAll('\\', '/'),
  );
  const textOf = (page: string): string => readFileSync(join(folder, page), 'utf8');
  const idsIn = (file: string): Set<string> => {
    const found = file.endsWith('.html') ? textOf(file).matchAll(/ id="([^"]*)"/g) : [];
    return new Set(Array.from(found, ([, id]) => id!));
  };
  const ids = new Map(files.map((file) => [base + file, idsIn(file)]));

  const isAlive = (page: string, tag: string, link: string): boolean => {
    const url = new URL(link, origin + base + page);
    if (url.origin !== origin) return tag === 'a' || url.protocol === 'data:';
    const target = ids.get(decodeURIComponent(url.pathname).replace(/\/$/, '/index.html'));
    const fragment = decodeURIComponent(url.hash.slice(1));
    // With an equals sign, it is a configuration for the editor.
    const isHeading = fragment !== '' && !fragment.includes('=');
    return target !== undefined && (!isHeading || target.has(fragment));
  };

  return files
    .filter((file) => file.endsWith('.html'))
    .flatMap((page) => {
      const links = textOf(page).matchAll(/<(a|link|script|img)\b[^>]*? (?:href|src)="([^"]*)"/g);
      const dead = [...links].filter(([, tag, link]) => !isAlive(page, tag!, link!));
      return [...new Set(dead.map(([, , link]) => `${page}: ${link}`))];
    });
}
