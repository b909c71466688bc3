'use strict'

// SCREENSHOTS=<directory> keeps a picture of each page.
const t = require('tap')
const { existsSync } = require('node:fs')
const { delimiter, join } = require('node:path')
const axe = require('axe-core')
const { chromium } = require('playwright-core')

const executablePath = process.env.CHROMIUM ?? process.env.PATH.split(delimiter).map((directory) => join(directory, 'chromium')).find(existsSync)

t.test('the pages are accessible, fit a phone and load nothing', { skip: !executablePath && 'no chromium on PATH' }, async (t) => {
  const app = await (await import('../../examples/users-api/app.mjs')).default()
  const origin = await app.listen({ host: '127.0.0.1', port: 0 })
  const browser = await chromium.launch({ executablePath, args: ['--disable-gpu', '--disable-quic', '--disable-background-networking', '--disable-component-update', '--disable-sync'] })
  t.teardown(async () => {
    await browser.close()
    await app.close()
  })

  const visits = {
    async violations (page) {
      // The API takes JSON, which a browser's form cannot send.
      const asPost = (request) => ({ method: 'POST', postData: '{"email":"kim","password":"abc"}', headers: { ...request.headers(), 'content-type': 'application/json' } })
      await page.route('**/users', (route, request) => route.continue(asPost(request)))
      await page.goto(`${origin}/users`)
      t.equal(await page.locator('li').count(), 3)
    },
    missing: (page) => page.goto(`${origin}/${'a-long-path'.repeat(12)}`),
    async help (page) {
      const { type } = await (await fetch(`${origin}/users/7`, { headers: { accept: 'application/problem+json' } })).json()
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
      if (process.env.SCREENSHOTS) await page.screenshot({ path: join(process.env.SCREENSHOTS, `${name}-${colorScheme}.png`) })
      await page.evaluate(axe.source)
      const found = await page.evaluate('axe.run().then(({ violations }) => [violations.map(({ id }) => id), document.documentElement.scrollWidth <= innerWidth, document.documentElement.lang])')
      t.strictSame([...found, loaded], [[], true, locale, []], `${name}, ${colorScheme}`)
    }
  }
})
