'use strict'

const t = require('tap')
const { Type } = require('@sinclair/typebox')
const internal = require('../../support/internal')

const { documentedType, exampleOf } = internal('catalog/openapi/types')

t.test('a type is documented as it is sent, with an example of it', async (t) => {
  const text = { type: 'string' }
  const rows = [
    [{ enum: [null] }, { type: 'null' }, null],
    [{ enum: [{ a: 1 }] }, {}, 'example'],
    [{ type: 'boolean', nullable: true }, { anyOf: [{ type: 'boolean' }, { type: 'null' }] }, true],
    [{ type: 'array', prefixItems: [text], items: false }, { type: 'array', items: {} }, ['example']],
    [Type.Undefined(), { type: 'null' }, null],
    [Type.Uint8Array(), {}, 'example'],
    [Type.Record(Type.String(), Type.String()), { type: 'object', additionalProperties: text }, {}],
    [{ type: 'object', additionalProperties: text }, { type: 'object', additionalProperties: text }, {}],
    [{ ...text, description: 'A name' }, { ...text, description: 'A name' }, 'example']
  ]
  for (const [schema, documented, example] of rows) {
    const type = documentedType(schema, '3.1')
    t.strictSame([type, exampleOf(type, 'name')], [documented, example], JSON.stringify(schema))
  }
})

t.test('a schema that holds itself ends', async (t) => {
  const list = { type: 'array' }
  list.items = list
  t.equal(JSON.stringify(documentedType(list, '3.0')).match(/array/g).length, 9)
})
