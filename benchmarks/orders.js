'use strict'

// A realistic body: an order whose lines are a tagged union. A failed branch can coerce, so its route copies the body.
const text = { type: 'string', minLength: 1, maxLength: 200 }
const count = { type: 'integer', minimum: 1 }
const price = { type: 'number', minimum: 0 }
const object = (properties) => ({ type: 'object', required: Object.keys(properties), properties })
const line = (kind, properties) => object({ kind: { const: kind }, ...properties })

const orderSchema = object({
  customer: object({ name: text, email: { type: 'string', format: 'email' } }),
  currency: { enum: ['EUR', 'USD', 'GBP'] },
  lines: {
    type: 'array',
    items: {
      oneOf: [
        line('product', { sku: { type: 'string', pattern: '^[A-Z]+-\\d+$' }, title: text, quantity: count, price }),
        line('service', { title: text, hours: count, rate: price }),
        line('shipping', { carrier: { enum: ['post', 'courier'] }, address: object({ street: text, city: text }) }),
        line('discount', { voucher: text, percent: { type: 'number', maximum: 100 } })
      ]
    }
  }
})

const lines = [
  { kind: 'product', sku: 'DESK-1042', title: 'Standing desk in oak, 160 by 80', quantity: 1, price: 649.9 },
  { kind: 'service', title: 'Assembly on site, second floor', hours: 2, rate: 45 },
  { kind: 'shipping', carrier: 'courier', address: { street: '12 Harbour Road', city: 'Hamburg' } },
  { kind: 'discount', voucher: 'SPRING-SALE', percent: 10 }
]

function goodOrder (bytes) {
  const length = Math.round((bytes - 80) / JSON.stringify(lines).length * lines.length)
  return {
    customer: { name: 'Kim Lee', email: 'kim@example.com' },
    currency: 'EUR',
    lines: Array.from(
      { length }, (_, index) => ({ ...lines[index % lines.length] })
    )
  }
}

function badOrder (bytes) {
  const order = goodOrder(bytes)
  order.lines[4].quantity = 0
  order.lines[10].carrier = 'pigeon'
  order.lines[19].percent = 150
  return order
}

module.exports = { orderSchema, goodOrder, badOrder }
