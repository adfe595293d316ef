import js from '@eslint/js';
import { defineConfig, globalIgnores } from 'eslint/config';
import globals from 'globals';
import * as operators from 'rxjs/operators';
import tseslint from 'typescript-eslint';

/** The names that are left out also make observables, and were always at the root of rxjs. */
const RXJS_OPERATORS = Object.keys(operators).filter(
  (name) => !/^(combineLatest|concat|merge|partition|race|zip|default)$/.test(name),
);

/** Which of our packages each package may import. `cli` and the apps may import any. */
const MAY_IMPORT = {
  kit: [],
  field: ['kit'],
  'route-identity': ['kit'],
  ui: ['kit'],
  import: ['kit'],
  'key-value': ['kit', 'ui'],
  settings: ['kit', 'field', 'ui'],
  admin: ['kit', 'field', 'route-identity', 'ui'],
  pixie: ['kit', 'field', 'import', 'ui'],
  dimensions: ['kit', 'ui'],
  'bad-bot': ['kit', 'key-value', 'ui'],
  schematics: ['kit', 'import'],
};

const boundaries = Object.entries(MAY_IMPORT).map(([name, allowed]) => {
  const forbidden = `^@nestwright\\u002F(?!(${allowed.join('|')})(\\u002F|$))`;
  const message = `${name} may import ${allowed.join(', ') || 'no other Nestwright package'}.`;
  return {
    files: [`packages/${name}/src/**/*.ts`],
    rules: {
      'no-restricted-imports': [
        'error',
        {
          paths: [
            {
              name: 'rxjs',
              importNames: RXJS_OPERATORS,
              message: 'rxjs 7.1, the oldest peer, has operators only in rxjs/operators.',
            },
          ],
          patterns: [
            { regex: forbidden, message },
            {
              regex: '^(\\.\\./)+([^./]+/)+(src|dist)(/|$)',
              message: 'Import another package by its name.',
            },
          ],
        },
      ],
      'no-restricted-syntax': [
        'error',
        { selector: `ImportExpression[source.value=/${forbidden}/]`, message },
        { selector: `TSImportType Literal[value=/${forbidden}/]`, message },
        { selector: 'ExportAllDeclaration', message: 'Export by name.' },
      ],
    },
  };
});

export default defineConfig(
  globalIgnores(['**/dist/', '**/var/', '.nx/']),
  js.configs.recommended,
  { languageOptions: { globals: globals.node } },
  { files: ['**/src/assets/**/*.js'], languageOptions: { globals: globals.browser } },
  { files: ['**/*.{ts,mts}'], extends: [tseslint.configs.recommended] },
  {
    files: ['{packages,apps}/*/src/**/*.ts'],
    ignores: ['**/*.spec.ts'],
    extends: [tseslint.configs.recommendedTypeChecked],
    languageOptions: { parserOptions: { projectService: true } },
    rules: {
      '@typescript-eslint/explicit-function-return-type': ['error', { allowExpressions: true }],
      '@typescript-eslint/no-non-null-assertion': 'error',
      eqeqeq: ['error', 'always', { null: 'ignore' }],
      'no-console': 'error',
    },
  },
  boundaries,
);
