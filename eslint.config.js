'use strict'

const neostandard = require('neostandard')
const imports = require('./scripts/eslint-imports')

// From the bottom up. A folder imports only from the layers below its own.
const layers = [
  ['codes'],
  ['types'],
  ['unknown', 'client-text', 'typos', 'stack', 'template', 'setup-error'],
  ['callbacks', 'options'],
  ['notices'],
  ['thrown'],
  ['validation/schema'],
  ['validation/validators'],
  ['validation/violations'],
  ['errors'],
  ['classify', 'messages'],
  ['reply'],
  ['pipeline', 'catalog'],
  ['fastify'],
  ['plugin'],
  ['index'],
  ['exports']
]

module.exports = [
  ...neostandard({ ts: true, filesTs: ['**/*.mts'], noJsx: true, ignores: neostandard.resolveIgnoresFromGitignore() }),
  {
    files: ['index.ts', 'lib/**/*.{ts,mts}', 'types/*.{ts,mts}'],
    plugins: { imports },
    rules: {
      '@typescript-eslint/explicit-function-return-type': ['error', { allowExpressions: true }],
      '@typescript-eslint/no-explicit-any': 'error',
      '@stylistic/max-len': ['error', { code: 120 }],
      '@stylistic/max-statements-per-line': ['error', { max: 2 }],
      'no-nested-ternary': 'error',
      'no-multi-assign': 'error',
      'max-params': ['error', 4],
      'imports/no-cycle': 'error',
      'imports/direction': ['error', layers]
    }
  }
]
