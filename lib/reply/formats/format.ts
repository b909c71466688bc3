import type { HttpError } from '../../../types'
import type { Texts } from '../../../types/internal'
import type { Settings } from '../../options'

export interface Renderer {
  contentType: string
  /** More general media types that a client may ask for this one by. */
  aliases?: string[]
  isBuiltIn?: boolean
  render (httpError: HttpError): string | Uint8Array
}

export type BuiltInFormat = (settings: Settings, texts: Texts) => Renderer
