import { readFileSync } from 'node:fs';
import { slug } from 'github-slugger';
import { defineConfig, type DefaultTheme, type MarkdownRenderer } from 'vitepress';

const sidebarFile = new URL('../../.site/pages/sidebar.json', import.meta.url);

/** The pages are also read as plain Markdown, so nothing in them may count as a Vue template. */
function keepTextAsText({ renderer: { rules } }: MarkdownRenderer): void {
  for (const kind of ['text', 'code_inline']) {
    const render = rules[kind]!;
    rules[kind] = (...args) => render(...args).replaceAll('{', '&#123;');
  }
  const fence = rules.fence!;
  rules.fence = (tokens, index, ...rest) => {
    const { info, content } = tokens[index]!;
    return info === 'raw-html' ? content : fence(tokens, index, ...rest);
  };
}

export default defineConfig({
  title: 'ipcore',
  description: 'An open, vendor-neutral library of FPGA IP cores in TypeScript',
  srcDir: '.site/pages',
  outDir: '.site/html',
  cacheDir: '.site/cache',
  transformHead: ({ siteData }) => [
    ['link', { rel: 'icon', href: `${siteData.base}editor/logo.svg` }],
  ],
  markdown: {
    html: false,
    linkify: false,
    attrs: { disable: true },
    // The same anchors as in the repository, so that one link serves both.
    anchor: { slugify: (title) => slug(title) },
    config: keepTextAsText,
  },
  themeConfig: {
    logo: '/editor/logo.svg',
    nav: [
      { text: 'Guide', link: '/guide/getting-started', activeMatch: '^/guide/' },
      { text: 'Cores', link: '/cores/', activeMatch: '^/cores/' },
      { text: 'Manual', link: '/manual/cli', activeMatch: '^/manual/' },
      // With a target, the link leaves VitePress's router, which does not know these pages.
      { text: 'API', link: '/api/index.html', target: '_self' },
    ],
    sidebar: JSON.parse(readFileSync(sidebarFile, 'utf8')) as DefaultTheme.SidebarItem[],
    outline: [2, 3],
    search: { provider: 'local' },
    footer: { message: 'MIT licence. Generated files are free of any condition.' },
  },
});
