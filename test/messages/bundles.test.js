'use strict'

const t = require('tap')
const { join } = require('node:path')
const { pathToFileURL } = require('node:url')
const { CodedError, defineError } = require('../..')
const { build, directoryWith, failure, replyTo } = require('../support/app')

const baseFile = (t, files) => join(directoryWith(t, files), 'errors.properties')
const say = async (messages, code, locale = 'en') =>
  (await replyTo(new CodedError(code), { messages }, { 'accept-language': locale })).entry.message

t.test('a later source wins, key by key', async (t) => {
  const directory = directoryWith(t, {
    'en.json': '{ "a": "one", "b": "one", "c": "one" }', 'de.json': '{ "a": "eins" }'
  })
  const messages = [
    directory, pathToFileURL(baseFile(t, { 'errors.properties': 'b=two\nc=two' })), { en: { c: 'three', b: '' } }
  ]
  t.strictSame(
    [await say(messages, 'a'), await say(messages, 'b'), await say(messages, 'c'), await say(messages, 'a', 'de')],
    ['one', 'two', 'three', 'eins']
  )
  await t.rejects(build({ messages: [{}, 1] }), /option 'messages\[1\]' must be a directory, a base file or an object/)
})

t.test('a base file brings its siblings, and no other bundle', async (t) => {
  const siblings = {
    'errors_de.properties': 'a=de',
    'Errors_pt_BR.properties': 'a=pt',
    'errors_backup.properties': '?',
    'errors_old_de.properties': '?',
    'messages_de.properties': '?'
  }
  for (const base of [{}, { 'errors.properties': '' }, { 'errors.properties': 'b=x', 'errors_en.properties': '' }]) {
    const messages = baseFile(t, { ...siblings, ...base })
    t.strictSame([await say(messages, 'a', 'de'), await say(messages, 'a', 'pt')], ['de', 'pt'])
  }
  t.equal(await say(baseFile(t, { 'errors.properties': 'a=base', 'errors_en.properties': 'a=named' }), 'a'), 'named')
  t.equal(await say(baseFile(t, { 'errors.properties/en.json': '{ "a": "a folder" }' }), 'a'), 'a folder')
  await t.rejects(
    build({ messages: baseFile(t, { 'other.properties': 'a=b' }) }),
    /neither .*errors.properties nor a sibling such as errors_en.properties exists/
  )
  await t.rejects(build({ messages: baseFile(t, { 'errors.properties': '' }) }), /errors.properties: the file is empty/)
})

t.test('an empty base file, and Latin-1 with guillemets', async (t) => {
  const texts = { fr: 'Le champ «\xa0prénom créé\xa0» est déjà\xa0: pris', de: 'Der »Gruß« fehlt' }
  const files = Object.entries(texts).map(
    ([locale, text]) => [`messages_${locale}.properties`, Buffer.from(`a=${text}`, 'latin1')]
  )
  const messages = directoryWith(t, { 'messages.properties': '', ...Object.fromEntries(files) })
  t.strictSame({ fr: await say(messages, 'a', 'fr'), de: await say(messages, 'a', 'de') }, texts)
  const mixed = directoryWith(t, {
    'messages_fr.properties': Buffer.concat([Buffer.from('a=déjà'), Buffer.from('\nb=é', 'latin1')])
  })
  await t.rejects(build({ messages: mixed }), /mixes it with another encoding/)
})

const mapping = {
  'errors.properties': [
    'status.JobDone=409 ', 'code.JobDone=job.done', 'title.JobDone=Already done', 'detail.JobDone=This job has run',
    'status.E_LOCKED=423', 'detail.E_LOCKED=It is locked', 'status.Named=410', 'status.42=402', 'status.ZodError=418',
    'code.user.taken=E100', 'title.user.taken=Taken', 'detail.user.taken={name} is taken', 'code.web.no_handler=E404',
    'detail.plain=Plain',
    'code.E_OWN=own', 'detail.E_OWN=Its own status', 'title.E_TEXT=Only a title'
  ].join('\n'),
  'errors_de.properties': 'status.JobDone=409\ntitle.JobDone=Schon erledigt\n' +
    'detail.JobDone=Dieser Auftrag ist gelaufen\ndetail.user.taken={name} ist vergeben'
}
class JobDone extends Error {}
const Taken = defineError({ code: 'user.taken', status: 409, args: ['name'] })

t.test('a bundle maps an error by its class, name or code', async (t) => {
  const options = {
    messages: baseFile(t, mapping),
    format: 'problem',
    handlers: [{
      name: 'Mine', handle: { status: 400, code: 'mine' }
    }]
  }
  const cases = [
    [new JobDone('PRIVATE'), '409 job.done | Already done | This job has run'],
    [new JobDone(), '409 job.done | Schon erledigt | Dieser Auftrag ist gelaufen', 'de'],
    [new (class Again extends JobDone {})(), '409 job.done | Already done | This job has run'],
    [Object.assign(new JobDone(), { statusCode: 400 }), '409 job.done | Already done | This job has run'],
    [new JobDone('', { cause: new Taken({ name: 'x' }) }), '409 job.done | Already done | This job has run'],
    [new Error('', { cause: new JobDone() }), '409 job.done | Already done | This job has run'],
    [Object.assign(new JobDone(), { name: 'Mine' }), '400 mine | Bad Request | Bad Request'],
    [failure('PRIVATE', { code: 'E_LOCKED' }), '423 http.locked | Locked | It is locked'],
    [failure('PRIVATE', { name: 'Named' }), '410 http.gone | Gone | Gone'],
    [{ code: 42 }, '402 http.payment_required | Payment Required | Payment Required'],
    [failure('Text', { code: 'E_OWN', statusCode: 422 }), '422 own | Unprocessable Entity | Its own status'],
    [failure('Text', { code: 'E_TEXT', statusCode: 410 }), '410 E_TEXT | Only a title | Text'],
    [failure('PRIVATE', { code: 'E_OWN' }),
      '500 unknown_error | Internal Server Error | Something went wrong on our side'],
    [require('zod').z.string().safeParse(1).error, '400 validation.failed | Bad Request | The request is not valid'],
    [new Taken({ name: 'kim' }), '409 E100 | Taken | kim is taken'],
    [new CodedError('plain'), '400 plain | Bad Request | Plain']
  ]
  for (const [error, expected, locale = 'en'] of cases) {
    const { status, code, title, detail } = (await replyTo(error, options, { 'accept-language': locale })).body
    t.equal(`${status} ${code} | ${title} | ${detail}`, expected)
  }
})

t.test('its mappings are in the catalogue, and pass the check', async (t) => {
  const app = await build({ messages: baseFile(t, mapping), errors: [Taken], checkMessages: 'throw' })
  await app.get('/', { config: { errors: ['job.done', 'E100'] } }, async () => 1).ready()
  const listed = app.codedErrors.catalog().filter(({ code }) => /^(E\d|job|user)/.test(code))
    .map(({ code, status, message }) => [code, status, message])
  t.strictSame(listed, [
    ['E100', 409, '{name} is taken'], ['E404', 404, 'Nothing was found at {path}'],
    ['job.done', 409, 'This job has run']
  ])
})

t.test('a directory maps nothing, and debug names the key that would', async (t) => {
  const messages = directoryWith(t, { 'messages.properties': 'status.JobDone=409\nstatus.active=Active' })
  t.match(await replyTo(new JobDone(), { messages, debug: true }), {
    status: 500, body: { debug: { mappingKey: 'status.JobDone' } }
  })
  t.match(
    (await replyTo(failure('', { code: 'E_X' }), { debug: true, format: 'html' })).text, 'with the key status.E_X'
  )
  t.strictSame([
    (await replyTo(new Taken({}), { debug: true })).body.debug.mappingKey,
    (await replyTo(null, { debug: true })).body.debug.mappingKey
  ], [undefined, undefined])
})

t.test('a bad value stops start-up with file and line', async (t) => {
  const cases = [
    [{ 'errors.properties': 'a=b\nstatus.X=200' },
      /errors.properties:2:1: 'status.X' must be a status from 400 to 599, got '200'/],
    [{ 'errors.properties': 'status.X=CONFLICT' }, /:1:1: 'status.X' must be a status/],
    [{ 'errors.properties': 'code.validation.failed=x' }, /cannot change a code that only heads a problem/],
    [{ 'errors.properties': 'code.X=' }, /:1:1: 'code.X' must be a code without spaces/],
    [{ 'errors.properties': 'status.X=409', 'errors_de.properties': '\nstatus.X=410' },
      /errors_de.properties:2:1: 'status.X' .* must stand in the base file/]
  ]
  for (const [files, expected] of cases) await t.rejects(build({ messages: baseFile(t, files) }), expected)
})
