import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { root, workspacePackages } from '../config/workspace.js';

/** The fenced blocks of a page, but for those marked `skip`. `needs=a,b` names outside tools. */
export function blocksOf(page, text) {
  return [...text.matchAll(/^( *)```(\w*)(.*)\n([^]*?)^\1```$/gm)]
    .filter(([, , , marks]) => !marks.split(' ').includes('skip'))
    .map(({ 2: language, 3: marks, 4: code, index }) => ({
      page,
      place: `${page}:${text.slice(0, index).split('\n').length}`,
      language,
      needs: /needs=(\S+)/.exec(marks)?.[1].split(',') ?? [],
      code,
    }));
}

/** The blocks in these languages, from every README, every page of docs/ and the site's guides. */
export function examplesIn(...languages) {
  const docs = ['docs', 'apps/docs/guide'].flatMap((folder) =>
    readdirSync(join(root, folder), { recursive: true }).map((file) => `${folder}/${file}`),
  );
  // The template's page names a core that exists only once it has been copied.
  const readmes = workspacePackages()
    .filter(({ manifest }) => manifest.name !== '@ip/core-template')
    .map(({ folder }) => `${folder}/README.md`);
  return ['README.md', 'CONTRIBUTING.md', ...docs, ...readmes]
    .filter((page) => page.endsWith('.md') && existsSync(join(root, page)))
    .flatMap((page) => blocksOf(page, readFileSync(join(root, page), 'utf8')))
    .filter(({ language }) => languages.includes(language));
}

/** Turns each line `EXPRESSION; // => VALUE` into a call of `expectResult`. */
export function withResultChecks(code) {
  return code.replace(/^(.*?);? *\/\/ => (.*)$/gm, 'expectResult($1, $2);');
}
