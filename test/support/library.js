'use strict'

const { runInThisContext } = require('node:vm')

/** Gives the value of an expression, as if it stood in a file of a package. */
module.exports = function inLibrary (source, filename = '/srv/app/node_modules/parcel-sdk/index.js') {
  return runInThisContext(`(${source})`, { filename })
}
