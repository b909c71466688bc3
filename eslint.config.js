'use strict'

const neostandard = require('neostandard')

module.exports = [
  ...neostandard({ ts: true, filesTs: ['**/*.mts'], noJsx: true, ignores: neostandard.resolveIgnoresFromGitignore() }),
  {
    files: ['index.ts', 'lib/**/*.ts', 'types/*.ts'],
    rules: {
      '@typescript-eslint/explicit-function-return-type': ['error', { allowExpressions: true }],
      '@typescript-eslint/no-explicit-any': 'error'
    }
  }
]
