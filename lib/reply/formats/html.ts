// Error pages for browsers: ours, or the app's.
import { join } from 'node:path'
import type { HttpError } from '../../../types'
import type { Texts } from '../../../types/internal'
import { directionOf } from '../../messages/language-tag'
import { decode } from '../../messages/load/decode'
import { listDirectory, readFile } from '../../messages/load/read'
import { SetupError } from '../../setup-error'
import { HandledError } from '../http-error'
import { escapeMarkup } from './escape'
import type { BuiltInFormat } from './format'
import { codeElement, HTML_TYPE, inLanguage, page } from './page'
import { headline } from './problem'

export const htmlFormat: BuiltInFormat = ({ html }, texts) => {
  if (html !== undefined && 'render' in html) return { contentType: HTML_TYPE, render: html.render }
  const pages = html === undefined ? new Map<string, string>() : readPages(html.pages)
  return {
    contentType: HTML_TYPE,
    render (httpError) {
      const status = String(httpError.status)
      const own = pages.get(status) ?? pages.get(`${status[0]}xx`) ?? pages.get('error')
      return own === undefined ? builtInPage(httpError, texts) : fillPage(own, httpError, texts)
    }
  }
}

function readPages (location: string | URL): Map<string, string> {
  const { directory, names } = listDirectory(location, 'html.pages')
  const pages = new Map<string, string>()
  for (const name of names) {
    const key = /^([45](?:\d\d|xx)|error)\.html$/.exec(name.toLowerCase())?.[1]
    const file = join(directory, name)
    if (key !== undefined) pages.set(key, decode(readFile(file), file))
  }
  if (pages.size > 0) return pages
  throw new SetupError(`option 'html.pages': ${directory} has no page, such as 404.html, 4xx.html or error.html`)
}

/** A page is in the language of its first message. */
function localeOf (httpError: HttpError): string {
  return HandledError.hiddenOf(httpError).entryLocales[0]!
}

function builtInPage (httpError: HttpError, texts: Texts): string {
  const { status, fingerprint } = httpError
  const { title, message, single } = headline(httpError, texts)
  const locale = localeOf(httpError)
  const phrase = (key: string): string => inLanguage(texts.phrase(key, httpError.locale), locale)
  return page(locale, `${status} ${title.text}`, [
    `<p class="status">${status}</p><h1>${inLanguage(title, locale)}</h1>`,
    single === undefined ? `<p class="lead">${inLanguage(message, locale)}</p>` : '',
    entryList(httpError, texts),
    httpError.truncated ? `<p class="note">${phrase('page/truncated')}</p>` : '',
    fingerprint === undefined ? '' : `<p class="note">${phrase('page/reference')} ${codeElement(fingerprint)}</p>`,
    debugSection(httpError)
  ].join(''))
}

function fillPage (source: string, httpError: HttpError, texts: Texts): string {
  const { status, fingerprint = '' } = httpError
  const { code, title: { text: title }, message: { text: message } } = headline(httpError, texts)
  const locale = localeOf(httpError)
  const text = { status: String(status), title, code, message, fingerprint, locale, dir: directionOf(locale) }
  const markup = new Map([['errors', entryList(httpError, texts)], ['debug', debugSection(httpError)]])
  for (const [name, value] of Object.entries(text)) markup.set(name, escapeMarkup(value))

  const filled = source.replace(/\{\{\s*(\w+)\s*\}\}/g, (written, name: string) => markup.get(name) ?? written)
  return /\{\{\s*debug\s*\}\}/.test(source) ? filled : filled + markup.get('debug')
}

function entryList (httpError: HttpError, texts: Texts): string {
  const { entryLocales } = HandledError.hiddenOf(httpError)
  const locale = localeOf(httpError)
  const items = httpError.errors.map(({ code, message, field, retryable, doc_url: docUrl }, index) => {
    const text = inLanguage({ text: message, locale: entryLocales[index]! }, locale)
    const fieldTag = field === undefined ? '' : `<b>${codeElement(field)}</b> `
    const name = codeElement(code)
    const codeTag = docUrl === undefined ? name : `<a href="${escapeMarkup(docUrl)}">${name}</a>`
    const advice = retryable ? ` ${inLanguage(texts.phrase('page/retryable', httpError.locale), locale)}` : ''
    return `<li><p>${text}</p><p class="meta">${fieldTag}${codeTag}${advice}</p></li>`
  })
  return `<ul class="card">${items.join('')}</ul>`
}

function debugSection ({ debug }: HttpError): string {
  if (debug === undefined) return ''
  const blocks = [
    debug.stack,
    ...debug.causes.map((cause) => `Caused by ${cause}`),
    ['Message keys tried:', debug.messageKeys.join('\n')].join('\n'),
    ...(debug.mappingKey === undefined ? [] : [`A bundle can map it with the key ${debug.mappingKey}`])
  ]
  const markup = blocks.map((block) => `<pre>${escapeMarkup(block)}</pre>`).join('')
  return `<section lang="en" dir="ltr"><h2>Debug</h2>${markup}</section>`
}
