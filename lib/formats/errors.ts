import type { Renderer } from './format'

export const JSON_TYPE = 'application/json; charset=utf-8'

export const errorsRenderer: Renderer = { contentType: JSON_TYPE, render: (httpError) => JSON.stringify(httpError.toJSON()) }
