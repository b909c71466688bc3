import { byField, readErrors } from 'fastify-coded-errors/client'

const form = document.querySelector('form')
const inputs = [...form.querySelectorAll('input')]
const status = form.querySelector('[role=status]')

function write (element, entries, lang) {
  Object.assign(element, { textContent: entries.map(({ message }) => message).join('\n'), lang })
}

function show (entries, lang) {
  const groups = byField(entries)
  for (const input of inputs) {
    write(document.getElementById(`${input.id}-error`), groups[input.name] ?? [], lang)
    input.setAttribute('aria-invalid', input.name in groups)
  }
  write(status, entries.filter(({ field }) => !inputs.some(({ name }) => name === field)), lang)
  form.querySelector('[aria-invalid=true]')?.focus()
}

async function submit () {
  const body = JSON.stringify(Object.fromEntries(new FormData(form)))
  // The browser adds Accept-Language by itself.
  const response = await fetch('/users', { method: 'POST', headers: { 'content-type': 'application/json' }, body })
  if (response.ok) return show([{ message: `Welcome, ${(await response.json()).username}.` }], 'en')

  const entries = readErrors(await response.text())
  if (entries.length === 0) throw new Error(`the reply is a ${response.status} without entries`)
  show(entries, response.headers.get('content-language').split(',')[0])
}

form.addEventListener('submit', async (event) => {
  event.preventDefault()
  form.setAttribute('aria-busy', true)
  await submit().catch(() => show([{ message: 'The server could not be reached. Try again later.' }], 'en'))
  form.removeAttribute('aria-busy')
})
