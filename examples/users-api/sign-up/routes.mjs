import { readFile } from 'node:fs/promises'
import texts from './texts.mjs'

const files = {
  '/sign-up': ['text/html', new URL('index.html', import.meta.url)],
  '/sign-up/form.mjs': ['text/javascript', new URL('form.mjs', import.meta.url)],
  '/sign-up/texts.mjs': ['text/javascript', new URL('texts.mjs', import.meta.url)],
  '/sign-up/client.mjs': ['text/javascript', new URL(import.meta.resolve('fastify-coded-errors/client'))]
}
for (const lang of Object.keys(texts)) {
  files[`/sign-up/${lang}.json`] = ['application/json', new URL(`../messages/${lang}.json`, import.meta.url)]
}

export default async function signUp (app) {
  for (const [url, [type, file]] of Object.entries(files)) {
    const content = await readFile(file)
    app.get(url, { schema: { hide: true } }, (request, reply) => reply.type(`${type}; charset=utf-8`).send(content))
  }
}
