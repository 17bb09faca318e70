// Writes each package's declarations beside its JavaScript.
import { join, relative } from 'node:path';
import ts from 'typescript';
import { root } from '../workspace.js';

const { config } = ts.readConfigFile(join(root, 'tsconfig.json'), ts.sys.readFile);
const { options, fileNames } = ts.parseJsonConfigFileContent(
  { ...config, include: ['apps/cli/src', 'apps/editor/src', 'packages/**/src'] },
  ts.sys,
  root,
);
const program = ts.createProgram(fileNames, {
  ...options,
  noEmit: false,
  emitDeclarationOnly: true,
  noCheck: true,
  stripInternal: true,
});

const { diagnostics } = program.emit(undefined, (path, text) => {
  const target = relative(root, path).replace(/([\\/])src([\\/])/, '$1dist$2');
  ts.sys.writeFile(join(root, target), text);
});

if (diagnostics.length > 0) {
  console.error(ts.formatDiagnostics(diagnostics, ts.createCompilerHost(options)));
  process.exitCode = 1;
}
