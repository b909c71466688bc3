import { byField, readErrors } from 'fastify-coded-errors/client'
import allTexts from './texts.mjs'

const lang = navigator.languages.map((tag) => tag.split('-')[0]).find((tag) => tag in allTexts) ?? 'en'
const texts = allTexts[lang]
const { labels } = await (await fetch(`/sign-up/${lang}.json`)).json()

const form = document.querySelector('form')
const invites = form.querySelector('#invites')
const status = form.querySelector('[role=status]')

/** The input's name is the `field` of its errors. */
function addField (parent, name, label, attributes) {
  const field = document.querySelector('template').content.firstElementChild.cloneNode(true)
  const input = Object.assign(field.querySelector('input'), { name, ...attributes })
  field.querySelector('span').textContent = label
  field.querySelector('p').id = `${name}-error`
  input.setAttribute('aria-describedby', `${name}-error`)
  parent.append(field)
  return input
}

function addInvite () {
  const row = invites.children.length
  return addField(invites, `invites[${row}].email`, `${labels['invites.email']} (${row + 1})`, { type: 'email' })
}

function show (entries) {
  const groups = byField(entries, { in: 'body' })
  const inputs = [...form.querySelectorAll('input')]
  const write = (element, some = []) => { element.textContent = some.map(({ message }) => message).join('\n') }
  for (const input of inputs) {
    write(document.getElementById(`${input.name}-error`), groups[input.name])
    input.setAttribute('aria-invalid', input.name in groups)
  }
  write(status, entries.filter(({ field }) => !inputs.some(({ name }) => name === field)))
  form.querySelector('[aria-invalid=true]')?.focus()
}

async function submit () {
  const { username, email, password, terms } = Object.fromEntries(new FormData(form))
  const rows = Array.from(invites.querySelectorAll('input'), ({ value }) => ({ email: value }))
  // Empty rows at the end are left out. The others keep their numbers.
  const filled = rows.slice(0, rows.findLastIndex((row) => row.email !== '') + 1)
  const response = await fetch('/users', {
    method: 'POST',
    headers: { 'content-type': 'application/json', 'accept-language': lang },
    body: JSON.stringify({ username, email, password, invites: filled, terms: terms === 'on' })
  })
  if (response.ok) return show([{ message: `${texts.welcome} ${(await response.json()).username}.` }])

  const entries = readErrors(await response.text())
  if (entries.length === 0) throw new Error(`the reply is a ${response.status} without entries`)
  show(entries)
}

Object.assign(document.documentElement, { lang, dir: lang === 'ar' ? 'rtl' : 'ltr' })
for (const element of document.querySelectorAll('[data-text]')) element.textContent = texts[element.dataset.text]
form.querySelector('legend').textContent = labels.invites

const account = form.querySelector('#account')
addField(account, 'username', labels.username, { autocomplete: 'username' })
addField(account, 'email', labels.email, { type: 'email', autocomplete: 'email' })
addField(account, 'password', labels.password, { type: 'password', autocomplete: 'new-password' })
addInvite()
addField(form.querySelector('#consent'), 'terms', labels.terms, { type: 'checkbox' })

form.querySelector('[data-text=more]').addEventListener('click', () => addInvite().focus())
form.addEventListener('submit', async (event) => {
  event.preventDefault()
  form.setAttribute('aria-busy', true)
  await submit().catch(() => show([{ message: texts.unreachable }]))
  form.removeAttribute('aria-busy')
})
