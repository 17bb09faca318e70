import { join } from 'node:path';
import { fileURLToPath } from 'node:url';

export const docsRoot = fileURLToPath(new URL('..', import.meta.url));
export const repository = join(docsRoot, '..', '..');
export const areaFile = join(docsRoot, 'area.json');
/** What VitePress reads. It is made afresh for each build. */
export const pagesFolder = join(docsRoot, '.site', 'pages');
export const htmlFolder = join(docsRoot, '.site', 'html');
