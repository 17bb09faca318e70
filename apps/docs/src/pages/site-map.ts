import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { join, posix } from 'node:path';
import type { Core } from '@ip/core';
import type { DefaultTheme } from 'vitepress';
import { repository } from '../places.js';

/** A Markdown file of the repository, and where the site shows it. */
export interface Page {
  /** From the repository's root. */
  readonly source: string;
  readonly route: string;
  /** Its group in the sidebar, if it is listed there. */
  readonly section?: string;
  readonly title: string;
  readonly core?: Core;
}

const guides = ['getting-started', 'editor', 'writing-a-core'];

const namesIn = (folder: string): string[] => readdirSync(join(repository, folder)).sort();

function packageFolders(folder: string): string[] {
  if (existsSync(join(repository, folder, 'package.json'))) return [folder];
  return readdirSync(join(repository, folder), { withFileTypes: true })
    .filter((entry) => entry.isDirectory() && entry.name !== 'node_modules')
    .flatMap(({ name }) => packageFolders(`${folder}/${name}`));
}

/** Empty for a README that is not written yet. */
export function textOf(source: string): string {
  const path = join(repository, source);
  return source.endsWith('/README.md') && !existsSync(path) ? '' : readFileSync(path, 'utf8');
}

function pageOf(source: string, route: string, section?: string): Page {
  const [, title = route] = /^# (.*)/m.exec(textOf(source)) ?? [];
  return { source, route, section, title: title.replaceAll('`', '') };
}

export function sitePages(cores: readonly Core[]): Page[] {
  const readmes = ['packages', 'apps']
    .flatMap(packageFolders)
    .flatMap((folder): Page[] => {
      const [name, source] = [posix.basename(folder), `${folder}/README.md`];
      const core = cores.find(({ id }) => id === name);
      if (core !== undefined) {
        return [
          { source, core, route: `cores/${name}`, section: core.declaration.family, title: name },
        ];
      }
      return textOf(source) === '' ? [] : [pageOf(source, `packages/${name}`, 'Packages')];
    })
    .sort((a, b) => a.route.localeCompare(b.route));
  const manuals = namesIn('docs')
    .filter((file) => file.endsWith('.md'))
    .map((file) => pageOf(`docs/${file}`, `manual/${posix.basename(file, '.md')}`, 'Manual'));

  return [
    pageOf('apps/docs/home.md', 'index'),
    { ...pageOf('README.md', 'guide/overview', 'Guide'), title: 'Overview' },
    ...guides.map((name) => pageOf(`apps/docs/guide/${name}.md`, `guide/${name}`, 'Guide')),
    pageOf('CONTRIBUTING.md', 'guide/contributing', 'Guide'),
    ...manuals,
    ...readmes,
    pageOf('LICENSE', 'licence'),
  ];
}

export function sidebarOf(pages: readonly Page[]): DefaultTheme.SidebarItem[] {
  const groupsOf = (members: readonly Page[]): DefaultTheme.SidebarItem[] =>
    [...new Set(members.flatMap(({ section }) => section ?? []))].map((text) => ({
      text,
      items: members
        .filter(({ section }) => section === text)
        .map(({ title, route }) => ({ text: title, link: `/${route}` })),
    }));
  const [guide, manual, packages] = groupsOf(pages.filter(({ core }) => core === undefined));
  const cores = pages.filter(({ core }) => core !== undefined);
  // A long list would push the rest out of sight. The family of the open page unfolds by itself.
  const families = groupsOf(cores).map((family) => ({ ...family, collapsed: cores.length > 16 }));
  return [
    guide!,
    { text: 'Cores', link: '/cores/', items: families },
    manual!,
    { ...packages, collapsed: true },
  ];
}
