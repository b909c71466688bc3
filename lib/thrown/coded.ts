// What a CodedError carries for the gate. The symbols are registered, so that another installed copy has the same.

export const kCoded = Symbol.for('fastify-coded-errors.coded')

/** The `message` that the error was made with. */
export const kFirstMessage = Symbol.for('fastify-coded-errors.firstMessage')

/** On the prototype of a defined class: the template which that message is filled from. */
export const kTemplate = Symbol.for('fastify-coded-errors.template')
