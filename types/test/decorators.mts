// Compiled in both decorator modes.
import { ErrorMapping, ExposeAsArg } from 'fastify-coded-errors'

@ErrorMapping({ code: 'user.already_exists', status: 409 })
export class UserExists extends Error {
  @ExposeAsArg(-1) readonly login: string
  @ExposeAsArg(0) get upper (): string { return this.login.toUpperCase() }
  @ExposeAsArg(10, 'num') count (): number { return 1 }

  constructor (login: string) {
    super()
    this.login = login
  }
}

// @ts-expect-error the code is missing
ErrorMapping({ status: 409 })
