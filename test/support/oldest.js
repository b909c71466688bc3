'use strict'

// The tests also run on Fastify 5.0.0, which lacks a few things that the plugin reports on.
const isOldest = require('fastify/package.json').version === '5.0.0'

/** The options of a test that needs such a thing. */
const needs = (what) => ({ skip: isOldest && `Fastify 5.0.0 has no ${what}` })

const routerOptions = (options) => isOldest ? options : { routerOptions: options }

/** Its content type parsers mind letter case. */
const mixedCase = (type) => isOldest ? type.toLowerCase() : type

module.exports = { isOldest, needs, routerOptions, mixedCase }
