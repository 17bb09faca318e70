import { install } from '../bootstrap/steps.js';
import { root } from '../config/workspace.js';
import { scaffold } from './scaffold.js';

const [family, id, ...extra] = process.argv.slice(2);
try {
  if (id === undefined || extra.length > 0) throw new Error('usage: npm run new-core -- FAMILY ID');
  const folder = scaffold(root, family, id);
  install({ updateLockFile: true });
  console.log(`Made ${folder}, a working core to change into yours. Try:`);
  console.log(`  npm test -- ${folder}\n  npm start -- verify ${id}`);
} catch (error) {
  console.error(error.message);
  process.exitCode = 2;
}
