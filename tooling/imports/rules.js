import { readdirSync, readFileSync } from 'node:fs';
import { isBuiltin } from 'node:module';
import { join, posix } from 'node:path';
import ts from 'typescript';
import { workspacePackages } from '../config/workspace.js';

/** Imports point down this list. A family of cores stands for every other folder of `packages`. */
const layers = [
  'tooling',
  'apps',
  'packages/catalog',
  'a family',
  'packages/tools',
  'packages/protocols',
  ...['core', 'bench', 'blocks', 'fixed-point', 'sim', 'hdl', 'wasm', 'common'].map(
    (name) => `packages/base/${name}`,
  ),
];

function layerOf(folder) {
  const index = layers.findIndex((layer) => `${folder}/`.startsWith(`${layer}/`));
  if (index >= 0) return index;
  if (folder.startsWith('packages/base/')) throw new Error(`add ${folder} to the list of layers`);
  return layers.indexOf('a family');
}

const needsNode = ({ folder }) => !folder.startsWith('packages/') || folder.endsWith('/eda');

function importsOf(base, folder) {
  const files = readdirSync(join(base, folder), { recursive: false }).includes('src')
    ? readdirSync(join(base, folder, 'src'), { recursive: true })
    : [];
  return files
    .map((file) => `src/${file.replaceAll('\\', '/')}`)
    .filter((file) => /(?<!\.test|\.testing)\.tsx?$/.test(file))
    .flatMap((file) => {
      const text = readFileSync(join(base, folder, file), 'utf8');
      // Types cost nothing at run time, but they still tie packages together.
      return ts.preProcessFile(text).importedFiles.map(({ fileName }) => ({ file, fileName }));
    });
}

function relativeProblem(file, specifier) {
  const target = posix.join(posix.dirname(file), specifier);
  const isIn = (path, part) => new RegExp(`^src/${part}[./]`).test(path);
  if (target.startsWith('..')) return 'reaches out of its package';
  if (isIn(file, 'model') && isIn(target, 'rtl')) return 'ties the model to the RTL';
  if (isIn(file, 'rtl') && isIn(target, 'model')) return 'ties the RTL to the model';
  return undefined;
}

function packageProblem(from, file, name, { byName, cores }) {
  const to = byName.get(name);
  // The build bundles zod, so users need not install it.
  const declared = from.manifest[name === 'zod' ? 'devDependencies' : 'dependencies'] ?? {};
  if (!(name in declared) && !from.manifest.private) {
    return 'is not among its dependencies';
  }
  if (to === undefined) return undefined;
  if (layerOf(to.folder) < layerOf(from.folder)) return 'points up the layers';
  if (needsNode(to) && !needsNode(from)) return 'would not run in a browser';

  const isInFamily = layerOf(from.folder) === layers.indexOf('a family');
  const instantiates = cores.has(from.manifest.name) && file.startsWith('src/rtl');
  if (isInFamily && cores.has(name) && !instantiates) return "is a core, for a core's RTL only";
  return undefined;
}

const packageNameOf = (specifier) => /^(@[^/]+\/)?[^/]+/.exec(specifier)[0];

/** Every breach of the import rules in the workspace at `base`, a line each. */
export function importProblems(base) {
  const packages = workspacePackages(base);
  const byName = new Map(packages.map((entry) => [entry.manifest.name, entry]));
  const listed = Object.keys(byName.get('@ip/catalog').manifest.dependencies);
  const cores = new Set(listed.filter((name) => !byName.get(name).folder.includes('/base/')));

  return packages.flatMap((from) => {
    const imports = importsOf(base, from.folder);
    const breaches = imports.flatMap(({ file, fileName: specifier }) => {
      let problem;
      if (specifier.startsWith('.')) problem = relativeProblem(file, specifier);
      else if (isBuiltin(specifier)) problem = needsNode(from) ? undefined : 'needs Node';
      else problem = packageProblem(from, file, packageNameOf(specifier), { byName, cores });
      return problem === undefined ? [] : [`${from.folder}/${file}: ${specifier} ${problem}`];
    });

    const used = new Set(imports.map(({ fileName }) => packageNameOf(fileName)));
    const unused = Object.keys(from.manifest.dependencies ?? {}).filter(
      (name) => name.startsWith('@ip/') && !used.has(name) && imports.length > 0,
    );
    return [...breaches, ...unused.map((name) => `${from.folder}: ${name} is never imported`)];
  });
}
