import { defineConfig } from 'rolldown'

// Packages stay outside, and so do the languages, so that only those on offer are read.
const shared = { platform: 'node', external: /^[^./]/, transform: { target: 'node20' } }
const entry = (name) => [name, `./${name}.ts`]
const entries = ['index', ...['openapi', 'testing', 'nestjs', 'client'].map((name) => `lib/exports/${name}`)]

export default defineConfig([
  {
    ...shared,
    input: Object.fromEntries(entries.map(entry)),
    // index.ts assigns to `module.exports` on purpose.
    checks: { commonJsVariableInEsm: false },
    output: {
      dir: 'dist',
      format: 'cjs',
      strict: true,
      sourcemap: true,
      // What two entry points share is in one file, so that there is one copy of each class.
      codeSplitting: { groups: [{ name: 'core', minShareCount: 2 }] },
      chunkFileNames: 'lib/[name].js'
    }
  },
  // A browser loads the client as an ES module, with or without a bundler.
  { input: './lib/exports/client.ts', transform: { target: 'es2020' }, output: { file: 'dist/lib/exports/client.mjs' } },
  { input: './lib/exports/openapi-esm.mts', external: './openapi.js', output: { file: 'dist/lib/exports/openapi-esm.mjs' } }
])
