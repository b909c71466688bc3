'use strict'

// Holds an adapter to its library's own list of issue types, so that a new type shows.
const { build } = require('./app')

/** `field code arguments` of each entry, less `invalid` and `property`. */
function summaryOf ({ errors }) {
  return errors.map(({ field = '.', code, args: { invalid, property, ...own } }) => {
    const args = Object.entries(own).map(([name, value]) => `${name}=${JSON.stringify(value).replaceAll('"', '')}`)
    return [field, code.replace('validation.', ''), ...args].join(' ')
  }).join('; ')
}

/**
 * Each row is a schema, a value that it refuses, and the summary of the reply. `typesIn` asks the library which types
 * of issue a row provokes, and `silent` names those that no data can.
 */
async function holdConformance (t, { types, silent = '', rows, typesIn, compiler, errorOf }) {
  const app = await build({ checkMessages: false, log: false })
  if (compiler !== undefined) app.setValidatorCompiler(compiler)
  const thrownBy = errorOf ?? ((schema, value) => {
    try {
      app.codedErrors.validate(schema, value)
    } catch (error) {
      return error
    }
  })

  const specific = new Map()
  for (const [schema, value, expected] of rows) {
    const provoked = typesIn(schema, value)
    const summary = summaryOf(app.codedErrors.handle(thrownBy(schema, value)))
    t.equal(summary, expected, provoked.join())
    for (const type of provoked) specific.set(type, specific.get(type) || !/^\S+ custom/.test(summary))
  }
  const all = [...new Set(types)]
  t.strictSame(
    all.filter((type) => !specific.has(type)).sort(),
    silent.split(/\s+/).filter(Boolean).sort(),
    'every type has a row'
  )
  t.comment(`${all.length} types, ${all.filter((type) => specific.get(type)).length} with a specific code`)
}

/** Rows that differ only in the name of their rule. */
const each = (names, row) => names.trim().split(/\s+/).map(row)

module.exports = { holdConformance, each }
