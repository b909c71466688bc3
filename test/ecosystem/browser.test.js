'use strict'

// SCREENSHOTS=<directory> keeps a picture of each page.
const t = require('tap')
const { existsSync } = require('node:fs')
const { delimiter, join } = require('node:path')
const axe = require('axe-core')
const { chromium } = require('playwright-core')
const { build } = require('../support/app')

const executablePath = process.env.CHROMIUM ?? process.env.PATH.split(delimiter).map(
  (directory) => join(directory, 'chromium')
).find(existsSync)
const skip = !executablePath && 'no chromium on PATH'

async function open (t, app) {
  const origin = await app.listen({ host: '127.0.0.1', port: 0 })
  const browser = await chromium.launch({
    executablePath,
    args: [
      '--disable-gpu', '--disable-quic', '--disable-background-networking', '--disable-component-update',
      '--disable-sync'
    ]
  })
  t.teardown(async () => {
    await browser.close()
    await app.close()
  })
  return { origin, browser }
}

const openExample = async (t) => open(t, await (await import('../../examples/users-api/app.mjs')).default())

/** What axe finds wrong with a page. */
async function audit (page, name) {
  if (process.env.SCREENSHOTS) await page.screenshot({ path: join(process.env.SCREENSHOTS, `${name}.png`) })
  await page.evaluate(axe.source)
  return page.evaluate('axe.run().then(({ violations }) => violations.map(({ id }) => id))')
}

t.test('the pages are accessible, fit a phone and load nothing', { skip }, async (t) => {
  const { origin, browser } = await openExample(t)

  const visits = {
    async violations (page) {
      // The API takes JSON, which a browser's form cannot send.
      const asPost = (request) => ({
        method: 'POST',
        postData: '{"email":"kim","password":"abc","terms":true}',
        headers: { ...request.headers(), 'content-type': 'application/json' }
      })
      await page.route('**/users', (route, request) => route.continue(asPost(request)))
      await page.goto(`${origin}/users`)
      t.equal(await page.locator('li').count(), 3)
    },
    missing: (page) => page.goto(`${origin}/${'a-long-path'.repeat(12)}`),
    async help (page) {
      const { type } = await (await fetch(`${origin}/users/7`, {
        headers: { accept: 'application/problem+json' }
      })).json()
      await page.goto(origin + type)
      t.match(await page.locator(':target').innerText(), /^user\.not_found/, "a problem's type leads to its code")
    }
  }

  for (const [colorScheme, width, locale] of [['light', 900, 'en'], ['dark', 360, 'de']]) {
    for (const [name, visit] of Object.entries(visits)) {
      const page = await browser.newPage({ colorScheme, locale, viewport: { width, height: 620 } })
      const loaded = []
      page.on('request', (request) => request.isNavigationRequest() || loaded.push(request.url()))
      await visit(page)
      const found = await page.evaluate(
        '[document.documentElement.scrollWidth <= innerWidth, document.documentElement.lang]'
      )
      t.strictSame(
        [await audit(page, `${name}-${colorScheme}`), ...found, loaded], [[], true, locale, []],
        `${name}, ${colorScheme}`
      )
    }
  }
})

t.test('a right-to-left page keeps fields and paths in their own order', { skip }, async (t) => {
  const app = await build({ format: 'html', locales: ['en', 'ar'], fingerprint: true, catalog: { url: '/errors' } })
  const schema = {
    type: 'object',
    required: ['user_name'],
    properties: {
      tags: { type: 'array', items: { type: 'string', minLength: 3 } }, size: { enum: ['small', 'large'] }
    }
  }
  app.get('/form', async () => app.codedErrors.validate(schema, { tags: ['x'], size: 'smal' }))
  const { origin, browser } = await open(t, app)
  const page = await browser.newPage({ locale: 'ar', viewport: { width: 560, height: 620 } })

  // The place on the screen of each character of a word, wherever the page has it
  const readsLeftToRight = (word) => page.evaluate((word) => {
    const walker = document.createTreeWalker(document.body, globalThis.NodeFilter.SHOW_TEXT)
    const orders = []
    for (let node; (node = walker.nextNode());) {
      const start = node.data.indexOf(word)
      if (start === -1) continue
      const lefts = [...word].map((_, index) => {
        const range = document.createRange()
        range.setStart(node, start + index)
        range.setEnd(node, start + index + 1)
        return range.getBoundingClientRect().left
      })
      orders.push(lefts.every((left, index) => index === 0 || left > lefts[index - 1]))
    }
    return orders
  }, word)

  for (const [path, word, expected] of [
    ['/form', 'tags[0]', [true, true]], ['/no/such/', '/no/such/', [true]], ['/errors', '{path}', [true]],
    ['/errors', 'web.no_handler', [true]]
  ]) {
    await page.goto(origin + path)
    t.strictSame([
      await page.evaluate('document.dir'), await readsLeftToRight(word), await audit(page, `rtl-${path.split('/')[1]}`)
    ], ['rtl', expected, []], path)
  }
})

const badGateway = { status: 502, contentType: 'text/html', body: '<h1>Bad Gateway</h1>' }
const formTexts = {
  en: [
    /^User name must not/, /^Email must be a valid/, /^Password .* 8 /, /^Friend's email in row 2 /, /^Terms of use /
  ],
  de: [/Benutzername/, /E-Mail-Adresse/, /Passwort .* 8 /, /Einladung an .*2/, /Nutzungsbedingungen/],
  ar: [/اسم المستخدم/, /البريد/, /كلمة المرور/, /بريد الصديق.*[2٢]/, /شروط الاستخدام/]
}
const statusTexts = {
  en: ['Welcome, <b>lee.', 'The server could not be reached. Try again later.'],
  de: ['Willkommen, <b>lee.', 'Der Server ist nicht erreichbar. Versuchen Sie es später noch einmal.'],
  ar: ['مرحبًا، <b>lee.', 'تعذر الوصول إلى الخادم. حاول مرة أخرى لاحقًا.']
}

for (const [lang, expected] of Object.entries(formTexts)) {
  t.test(`the sign-up form shows each error beside its input, in ${lang}`, { skip }, async (t) => {
    const { origin, browser } = await openExample(t)
    const page = await browser.newPage({
      locale: lang === 'de' ? 'de-AT' : lang, viewport: { width: 400, height: 940 }
    })
    await page.goto(`${origin}/sign-up`)
    await page.waitForSelector('[name=terms]')
    async function submit (values) {
      for (const [name, value] of Object.entries(values)) await page.fill(`[name="${name}"]`, value)
      await page.press('[type=submit]', 'Enter')
      await page.waitForSelector('form:not([aria-busy])')
      return page.$$eval('input[aria-invalid=true]', (inputs) => inputs.map((input) => {
        return [input.name, document.getElementById(input.getAttribute('aria-describedby')).textContent]
      }))
    }
    const friends = (second) => ({ 'invites[0].email': 'lee@example.com', 'invites[1].email': second })

    await page.click('[data-text=more]')
    const shown = await submit({ email: 'kim', password: 'abc', ...friends('x') })
    t.strictSame(shown.map(([name]) => name), ['username', 'email', 'password', 'invites[1].email', 'terms'])
    t.match(shown.map(([, text]) => text), expected)
    const focused = await page.evaluate(
      '[document.activeElement.name, getComputedStyle(document.activeElement).outlineOffset]'
    )
    t.strictSame([focused, await page.getAttribute('html', 'lang')], [['username', '3px'], lang])
    t.strictSame(await audit(page, `sign-up-${lang}`), [])

    await page.check('[name=terms]')
    const taken = await submit({ username: 'kim', email: 'kim@example.com', password: 'long enough', ...friends('') })
    t.match(taken, { length: 1, 0: ['username', /kim/] })
    t.equal(await page.evaluate('document.activeElement.name'), 'username')
    const [welcome, unreachable] = statusTexts[lang]
    t.strictSame([await submit({ username: '<b>lee' }), await page.innerText('[role=status]')], [[], welcome])

    await page.route('**/users', (route) => route.fulfill(badGateway))
    t.strictSame([await submit({}), await page.innerText('[role=status]')], [[], unreachable])
  })
}
