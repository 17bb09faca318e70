import type { Core } from '@ip/core';
import { blocks, plain, table } from './markdown.js';

export function cataloguePage(cores: readonly Core[]): string {
  const declarations = cores.map(({ declaration }) => declaration);
  const families = [...new Set(declarations.map(({ family }) => family))].map((name) => {
    const rows = declarations
      .filter(({ family }) => family === name)
      .map(({ id, summary }) => [`[${id}](./${id}.md)`, plain(summary)]);
    return blocks(`## ${plain(name)}`, table(['Core', 'What it is'], rows));
  });
  return blocks('# Cores', 'Each page opens with the parameter editor of its core.', ...families);
}
