import js from '@eslint/js';
import { defineConfig } from 'eslint/config';
import globals from 'globals';
import typescript from 'typescript-eslint';
import { root } from './workspace.js';

const tests = ['**/*.test.ts', '**/*.testing.ts'];

export default defineConfig(
  { ignores: ['**/dist', 'api', 'out', 'apps/docs/.site'] },
  js.configs.recommended,
  { languageOptions: { globals: globals.node }, rules: { eqeqeq: 'error' } },
  { files: tests, extends: [typescript.configs.recommended] },
  {
    files: ['**/*.{ts,tsx}'],
    ignores: tests,
    extends: [typescript.configs.recommendedTypeChecked],
    languageOptions: { parserOptions: { project: './tsconfig.json', tsconfigRootDir: root } },
    rules: {
      // A signal is an object, so `if (signal)` and `a && b` would build the wrong circuit.
      '@typescript-eslint/strict-boolean-expressions': 'error',
      '@typescript-eslint/explicit-function-return-type': [
        'error',
        // The type of a set of ports is inferred from it, and spelling it out would repeat it.
        { allowExpressions: true, allowedNames: ['ports', 'feedBox', 'captureBox'] },
      ],
      '@typescript-eslint/consistent-type-imports': 'error',
      '@typescript-eslint/switch-exhaustiveness-check': [
        'error',
        { considerDefaultExhaustiveForUnions: true },
      ],
    },
  },
);
