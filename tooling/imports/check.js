import { root } from '../config/workspace.js';
import { importProblems } from './rules.js';

const problems = importProblems(root);
console.log(problems.length === 0 ? 'The import rules hold.' : problems.join('\n'));
process.exitCode = problems.length === 0 ? 0 : 1;
