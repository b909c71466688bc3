import { Type } from '@sinclair/typebox'
import { SecurityErrors } from 'fastify-coded-errors'
import { UserAlreadyExists, UserNotFound } from './errors.mjs'

const params = Type.Object({ id: Type.Integer({ minimum: 1 }) })

const email = Type.String({ format: 'email' })
const body = Type.Object({
  username: Type.String({ pattern: '\\S', maxLength: 30 }),
  email,
  password: Type.String({ minLength: 8 }),
  role: Type.Optional(Type.Union([Type.Literal('reader'), Type.Literal('editor')])),
  invites: Type.Optional(Type.Array(Type.Object({ email }), { maxItems: 5 })),
  terms: Type.Literal(true)
})

export default async function routes (app) {
  const users = new Map([[1, { id: 1, username: 'kim', email: 'kim@example.com', role: 'editor' }]])
  let lastId = 1

  function find (id) {
    if (!users.has(id)) throw new UserNotFound({ id })
    return users.get(id)
  }

  app.get(
    '/users/:id', { schema: { params }, config: { errors: [UserNotFound] } },
    async (request) => find(request.params.id)
  )

  app.post('/users', { schema: { body }, config: { errors: [UserAlreadyExists] } }, async (request, reply) => {
    const { username, email, role = 'reader' } = request.body
    if ([...users.values()].some((user) => user.username === username)) {
      throw new UserAlreadyExists({ username }, { field: 'username' })
    }
    users.set(++lastId, { id: lastId, username, email, role })
    return reply.code(201).send(users.get(lastId))
  })

  app.delete('/users/:id', {
    schema: { params }, config: { errors: [UserNotFound, SecurityErrors.AuthRequired] }
  }, async (request, reply) => {
    if (request.headers.authorization !== 'Bearer demo') throw new SecurityErrors.AuthRequired()
    users.delete(find(request.params.id).id)
    return reply.code(204).send()
  })

  app.get('/crash', async () => { throw new Error('Only the log shows this text') })
}
