import { Type } from '@sinclair/typebox'
import { defineError } from 'fastify-coded-errors'

export const UserNotFound = defineError({
  code: 'user.not_found', status: 404, args: Type.Object({ id: Type.Integer() })
})
export const UserAlreadyExists = defineError({
  code: 'user.already_exists',
  status: 409,
  args: Type.Object({ username: Type.String() }),
  description: 'Another account has this user name. Choose a different one.'
})
