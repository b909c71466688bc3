'use strict'

/** A seeded source of choices, so that a failing case comes again. */
module.exports = function seeded (seed) {
  let state = seed
  const next = () => {
    state = (Math.imul(state, 1664525) + 1013904223) >>> 0
    return state / 2 ** 32
  }
  const int = (below) => Math.floor(next() * below)
  return {
    int,
    chance: (probability) => next() < probability,
    pick: (items) => items[int(items.length)],
    list: (min, max, make) => Array.from({ length: min + int(max - min + 1) }, (_, index) => make(index))
  }
}
