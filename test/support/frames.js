'use strict'

// The places in which many items can stand. Each gives the schema around that of an item, and the body around a list.
const self = { $ref: '#/definitions/frame' }
const listOf = (items) => ({ type: 'array', items })
const object = (properties, required = []) => ({ type: 'object', properties, required })
const orNull = (schema) => ({ anyOf: [schema, { type: 'null' }] })
const holding = (item) => object({ list: listOf(item) }, ['list'])
const forking = (item) => object({ list: listOf(item), trees: listOf(self) })

function chunks (list, length) {
  return Array.from({ length: Math.ceil(list.length / length) }, (_, n) => list.slice(n * length, (n + 1) * length))
}

function treeOf (items) {
  let level = chunks(items, 8).map((list) => ({ list }))
  while (level.length > 1) level = chunks(level, 8).map((trees) => ({ trees }))
  return level[0]
}

function halves (items) {
  if (items.length === 0) return undefined
  const middle = items.length >> 1
  return { left: halves(items.slice(0, middle)), item: items[middle], right: halves(items.slice(middle + 1)) }
}

const frames = {
  list: [listOf, (list) => list],
  'list in a union': [(item) => orNull(holding(item)), (list) => ({ list })],
  'list beside a condition': [
    (item) => ({ ...holding(item), if: { required: ['a'] }, then: { required: ['b'] } }), (list) => ({ list })
  ],
  'list in four branches': [
    (item) => ({ anyOf: [...'abcd'].map((name) => object({ [name]: { type: 'string' }, list: listOf(item) })) }),
    (list) => ({ list, c: 'c' })
  ],
  'list under two rules': [(item, other = item) => ({ allOf: [listOf(item), listOf(other)] }), (list) => list],
  map: [
    (item) => ({ type: 'object', additionalProperties: item }),
    (list) => Object.fromEntries(list.map((item, index) => [`key${index}`, item]))
  ],
  'tree of short lists': [forking, treeOf],
  'tree of unions': [(item) => orNull(forking(item)), treeOf],
  'binary tree': [(item) => object({ left: self, item, right: self }), halves]
}

/** A whole schema, in which a frame can refer to itself. */
const framed = (frame, definitions) => ({ ...self, definitions: { ...definitions, frame } })

module.exports = { frames, framed }
