// Listing the cores should not cost loading them all.
import { writeFileSync } from 'node:fs';
import { summarise } from '../dist/index.js';

writeFileSync('dist/summaries.json', `${JSON.stringify(await summarise(), null, 2)}\n`);
