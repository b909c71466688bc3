const entities: Record<string, string> = {
  '&': '&amp;', '<': '&lt;', '>': '&gt;', '"': '&quot;', "'": '&#39;', '\r': '&#13;'
}

// eslint-disable-next-line no-control-regex
const unsafe = /[&<>"'\r\0-\x08\x0b\x0c\x0e-\x1f\ufffe\uffff]/g

/** Makes a text safe in an element or an attribute. What XML cannot hold at all becomes U+FFFD. */
export function escapeMarkup (text: string): string {
  return text.toWellFormed().replace(unsafe, (character) => entities[character] ?? '\ufffd')
}
