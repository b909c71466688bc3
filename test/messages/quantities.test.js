'use strict'

// Numbers, sizes, waits and dates as a person reads them.
const t = require('tap')
const { WebErrors } = require('../..')
const { build, poster } = require('../support/app')

async function said (rule, value, locale, texts = {}) {
  const post = await poster({ type: 'object', properties: { n: rule } }, { messages: { [locale]: texts } })
  return (await post({ n: value }, { 'accept-language': locale })).entry
}

t.test("a built-in text writes a number as its language does, and an app's text prints it raw", async (t) => {
  const cases = [['de', 12500.5, '12.500,5'], ['en', 1900, '1900'], ['en', 0.000012345, '0.000012345']]
  for (const [locale, maximum, written] of cases) {
    const entry = await said({ type: 'number', maximum }, 1e6, locale)
    t.ok(entry.message.split(' ').includes(written), entry.message)
    t.equal(entry.arguments.value, maximum)
  }
  const own = await said({ type: 'number', maximum: 12500.5 }, 1e6, 'de', { 'validation.maximum': 'bis {value}' })
  t.equal(own.message, 'bis 12500.5')
})

t.test('a size is never rounded up, nor a wait down', async (t) => {
  const { codedErrors } = await build()
  const tail = (error) => codedErrors.handle(error).errors[0].message.replace(/.*(limit is|again) /, '')
  const sizes = [[1, '1 byte'], [999, '999 bytes'], [1999, '1.9 kB'], [128000, '128 kB'], [5 * 2 ** 20, '5 MB']]
  for (const [bytes, size] of sizes) t.equal(tail(new WebErrors.MaxRequestSize({ max_size: bytes })), size)
  const waits = [[1, '1 second'], [119, '119 seconds'], [121, '3 minutes'], [3600, '1 hour'], [7201, '3 hours']]
  for (const [seconds, wait] of waits) {
    t.equal(tail(new WebErrors.TooManyRequests({ retry_after: seconds })), `in ${wait}`)
  }
})

t.test('a limit that is a date can be formatted, and is the same day in every zone', async (t) => {
  const texts = { 'validation.format_minimum': 'ab {{limit, datetime}} ({{limit}})' }
  const day = { type: 'string', format: 'date', formatMinimum: '2030-03-04' }
  t.equal((await said(day, '2020-01-01', 'de', texts)).message, 'ab 4.3.2030 (2030-03-04)')
  const moment = { type: 'string', format: 'date-time', formatMinimum: '2030-03-04T12:00:00Z' }
  t.match((await said(moment, '2020-01-01T00:00:00Z', 'de', texts)).message, /^ab [345]\.3\.2030 /)
})
