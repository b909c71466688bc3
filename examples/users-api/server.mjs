import buildApp from './app.mjs'

const app = await buildApp({ logger: { level: 'warn' }, debug: process.argv.includes('--debug') })
const origin = await app.listen({ host: '127.0.0.1', port: Number(process.env.PORT ?? 3000) })
const post = "-H 'content-type: application/json' -d"

console.log(`The users API listens on ${origin}. Try:

  curl ${origin}/users ${post} '{"email":"kim","password":"abc","role":"boss"}'
  curl ${origin}/users ${post} '{"username":"kim","email":"kim@example.com","password":"long enough","terms":true}'
  curl ${origin}/users/7 -H 'accept-language: de'
  curl ${origin}/users/7 -H 'accept: application/problem+json'
  curl ${origin}/users/1 -i -X PUT
  curl ${origin}/users/1 -i -X DELETE
  curl ${origin}/crash
  curl ${origin}/metrics

In a browser: ${origin}/users/7, ${origin}/errors, ${origin}/openapi.json and ${origin}/sign-up
For stacks in the replies: npm start -- --debug`)
