'use strict'

const t = require('tap')
const { CodedError } = require('../../..')
const { build, directoryWith, poster, replyTo } = require('../../support/app')

const hostile = '<script>"\'&'
const escaped = '&lt;script&gt;&quot;&#39;&amp;'

t.test("the built-in page shows messages, fields and the fingerprint, and a client's text stays text", async (t) => {
  const options = { format: 'html', fingerprint: () => hostile, locales: ['de'], validation: { maxViolations: 1 } }
  const post = await poster({ type: 'object', additionalProperties: { type: 'integer' } }, options)
  const { text, headers } = await post({ [hostile]: 'x', b: 'x' }, { 'accept-language': 'de' })
  t.equal(headers['content-type'], 'text/html; charset=utf-8')
  for (const part of [
    '<html lang="de">',
    '<title>400 Ungültige Anfrage</title>',
    `<p>Das Feld ${escaped} muss eine ganze Zahl sein</p>`,
    `<b><code>${escaped}</code></b>`,
    `Referenz <code>${escaped}</code>`,
    'weitere Fehler'
  ]) { t.match(text, part) }
  t.notMatch(text, /<script|<link|src=|url\(|https?:/)
})

t.test("the app's pages, most specific first", async (t) => {
  const pages = directoryWith(t, {
    '404.HTML': '\uFEFF404 {{ message }} {{unknown}} {{constructor}} a{color:red}',
    '4xx.html': '4xx {{status}} {{title}} {{code}} {{locale}} [{{fingerprint}}] {{errors}}',
    'error.html': 'error {{debug}}!',
    'style.css': 'ignored'
  })
  const text = async (status, more) =>
    (
      await replyTo(new CodedError('a', { status, message: `${hostile}{{code}}$&` }), {
        format: 'html',
        html: { pages },
        ...more
      })
    ).text
  t.equal(await text(404), `404 ${escaped}{{code}}$&amp; {{unknown}} {{constructor}} a{color:red}`)
  t.match(await text(409), /^4xx 409 Conflict a en \[\] <ul class="card"><li><p>&lt;script/)
  t.equal(await text(500), 'error !')
  t.match(await text(500, { debug: true }), /^error <section.*<\/section>!$/s)
  t.match(await text(404, { debug: true }), /red\}<section/)
  t.match(
    (await replyTo(new Error('x'), { format: 'html', html: { pages: directoryWith(t, { '404.html': 'x' }) } })).text,
    '<h1>Internal Server Error</h1>'
  )
  await t.rejects(build({ format: 'html', html: { pages: directoryWith(t, {}) } }), /has no page, such as 404\.html/)
})

t.test("the app's render", async (t) => {
  t.equal(
    (await replyTo(new Error('x'), { format: 'html', html: { render: ({ status }) => `<h1>${status}</h1>` } })).text,
    '<h1>500</h1>'
  )
})

t.test('right-to-left text isolates what is in Latin letters, and escapes it', async (t) => {
  const { text } = await (
    await poster({ type: 'object', required: ['<b>_id'] }, { format: 'html', defaultLocale: 'ar' })
  )({})
  t.match(text, 'الحقل &lt;b&gt;<bdi dir="ltr">_id</bdi> مطلوب')
  const marks = '@'.repeat(200_000)
  const long = await replyTo(new CodedError('a', { message: `${marks} (/a[0])` }), {
    format: 'html',
    defaultLocale: 'ar'
  })
  t.ok(long.text.includes(`<p>${marks} (<bdi dir="ltr">/a[0]</bdi>)</p>`), 'a long run of marks is left as it is')
  const pages = directoryWith(t, { 'error.html': '<html lang="{{locale}}" dir="{{dir}}">' })
  t.equal(
    (await replyTo(null, { format: 'html', html: { pages }, defaultLocale: 'fa' })).text,
    '<html lang="fa" dir="rtl">'
  )
})
