'use strict'

const t = require('tap')
const cv = require('class-validator')
const { exceptionFactory } = require('fastify-coded-errors/nestjs')
const { brief, replyTo } = require('../../support/app')
const { each, holdConformance } = require('../../support/conformance')

const texts = `IsLatLong IsLatitude IsLongitude IsEmpty IsAlpha IsAlphanumeric IsDecimal IsAscii IsCreditCard IsCurrency
  IsHexColor IsHexadecimal IsMACAddress IsIP IsPort IsISBN IsISIN IsJSON IsJWT IsLowercase IsUppercase IsMobilePhone
  IsISO31661Alpha2 IsISO31661Alpha3 IsISO31661Numeric IsMongoId IsSurrogatePair IsFirebasePushId IsPhoneNumber
  IsMilitaryTime IsISSN IsBooleanString IsNumberString IsBase32 IsBase58 IsBIC IsBtcAddress IsDataURI IsEAN
  IsEthereumAddress IsHSL IsIBAN IsISRC IsLocale IsMagnetURI IsMimeType IsOctal IsRgbColor IsSemVer IsStrongPassword
  IsTimeZone IsTaxId IsISO4217CurrencyCode IsISO6391 IsNotEmptyObject`

const rows = [
  ...each(texts, (name) => [cv[name](), 'aÄ!', 'v custom']),
  ...each('IsFullWidth IsVariableWidth IsMultibyte', (name) => [cv[name](), 'a', 'v custom']),
  ...each('IsIdentityCard IsPassportNumber IsPostalCode', (name) => [cv[name]('ES'), 'x', 'v custom']),
  ...each('IsBoolean IsNumber IsArray IsObject', (name) => [
    cv[name](),
    'x',
    `v type_mismatch expected=${name.slice(2).toLowerCase()}`
  ]),
  ...each('IsDateString IsISO8601 IsRFC3339', (name) => [cv[name](), 'x', 'v format format=date-time']),
  [cv.IsHalfWidth(), 'あ', 'v custom'],
  [cv.IsHash('md5'), 'x', 'v custom'],
  [cv.IsByteLength(2), 'x', 'v custom'],
  [cv.Contains('a'), 'x', 'v custom'],
  [cv.NotContains('x'), 'x', 'v custom'],
  [cv.ArrayContains([1]), [], 'v custom'],
  [cv.ArrayNotContains([1]), [1], 'v custom'],
  [cv.IsInstance(Date), 1, 'v custom'],
  [cv.IsDefined(), null, 'v required'],
  [cv.IsNotEmpty(), '', 'v min_length min=1'],
  [cv.IsString(), 1, 'v type_mismatch expected=string'],
  [cv.IsInt(), 1.5, 'v type_mismatch expected=integer'],
  [cv.IsDate(), 1, 'v format format=date'],
  [cv.Equals('a'), 'b', 'v enum allowed=[a]'],
  [cv.NotEquals('a'), 'a', 'v not'],
  [cv.IsIn(['a', 'b']), 'c', 'v enum allowed=[a,b]'],
  [cv.IsNotIn(['a']), 'a', 'v not'],
  [cv.IsEnum({ A: 'a' }), 'c', 'v enum allowed=[a]'],
  [cv.IsEnum(['a', 'b']), 'c', 'v enum allowed=[a,b]'],
  [cv.IsDivisibleBy(2), 1, 'v multiple_of value=2'],
  [cv.IsPositive(), 0, 'v exclusive_minimum value=0'],
  [cv.IsNegative(), 0, 'v exclusive_maximum value=0'],
  [cv.Min(2), 1, 'v minimum value=2'],
  [cv.Max(0), 1, 'v maximum value=0'],
  [cv.MinDate(new Date(1)), new Date(0), 'v minimum value=1970-01-01T00:00:00.001Z'],
  [cv.MaxDate(new Date(0)), new Date(1), 'v maximum value=1970-01-01T00:00:00.000Z'],
  [cv.IsBase64(), '!', 'v format format=byte'],
  [cv.IsEmail(), 'x', 'v format format=email'],
  [cv.IsFQDN(), 'x', 'v format format=hostname'],
  [cv.IsUrl(), '!', 'v format format=uri'],
  [cv.IsUUID(), 'x', 'v format format=uuid'],
  [cv.Length(2, 3), 'x', 'v min_length min=2'],
  [cv.MinLength(2), 'x', 'v min_length min=2'],
  [cv.MaxLength(0), 'x', 'v max_length max=0'],
  [cv.Matches(/^a/), 'x', 'v pattern pattern=^a'],
  [cv.ArrayNotEmpty(), [], 'v min_items min=1'],
  [cv.ArrayMinSize(1), [], 'v min_items min=1'],
  [cv.ArrayMaxSize(0), [1], 'v max_items max=0'],
  [cv.ArrayUnique(), [1, 2, 1], 'v unique_items i=2 j=0']
]

const classes = new Map(rows.map(([decorate]) => {
  class Form {}
  decorate(Form.prototype, 'v')
  return [decorate, Form]
}))
const errorsOf = (decorate, v) => cv.validateSync(Object.assign(new (classes.get(decorate))(), { v }))

t.test('class-validator', (t) => holdConformance(t, {
  types: Object.values(cv).filter((exported) => typeof exported === 'string'),
  silent: 'isOptional',
  rows,
  typesIn: (decorate, v) => Object.keys(errorsOf(decorate, v)[0].constraints),
  errorOf: (decorate, v) => exceptionFactory(errorsOf(decorate, v))
}))

/** An instance of a class with these decorators. */
function form (properties, values) {
  class Form {}
  for (const [name, decorators] of Object.entries(properties)) {
    for (const decorate of decorators.toReversed()) decorate(Form.prototype, name)
  }
  return Object.assign(new Form(), values)
}

const replyFor = (value, options) => replyTo(exceptionFactory(cv.validateSync(value, options)))
const messagesOf = ({ body }) => body.errors.map(({ message }) => message)

t.test('a fault is reported at its item, and an absence or a wrong type once', async (t) => {
  const line = (qty) => form({ qty: [cv.IsInt(), cv.Min(1)] }, { qty })
  const order = form({
    name: [cv.IsString(), cv.MinLength(3)],
    note: [cv.MaxLength(9)],
    count: [cv.Min(1)],
    tags: [cv.MinLength(2, { each: true })],
    tag: [cv.MinLength(2, { each: true })],
    lines: [cv.ValidateNested({ each: true })]
  }, { note: 7, count: 'x', tags: ['ab', 'c'], tag: 'c', lines: [line(1), line(0)], 5: 1 })
  t.strictSame(brief(await replyFor(order, { whitelist: true, forbidNonWhitelisted: true })), [
    '5 unknown_property', 'name required', 'note type_mismatch', 'count type_mismatch', 'tags[1] min_length',
    'tag min_length', 'lines[1].qty minimum'
  ])
})

t.test("the app's codes and texts are kept, whatever their words", async (t) => {
  const isEven = cv.ValidateBy({ name: 'isEven', validator: { validate: () => false, defaultMessage: () => 'Even!' } })
  const reply = await replyFor(form({
    a: [cv.MinLength(3, { context: { errorCode: 'a.short' }, message: '$property must be longer than $value' })],
    b: [cv.Max(1, { message: ({ constraints }) => `Up to ${constraints[0]}` })],
    c: [isEven],
    d: [cv.IsNotEmpty({ context: { errorCode: { required: 'd.absent' } } })]
  }, { a: 'x', b: 2, c: 1 }))
  t.strictSame(brief(reply), ['a a.short', 'b maximum', 'c custom', 'd d.absent'])
  t.strictSame(messagesOf(reply), ['a must be longer than x', 'Up to 1', 'Even!', 'd is required'])
})

t.test('a limit that two classes could have set is not guessed', async (t) => {
  const [short] = [3, 9].map((min) => form({ twin: [cv.MinLength(min, { message: 'Too short' })] }, { twin: 'x' }))
  t.strictSame(brief(await replyFor(short, { validationError: { target: false } })), ['twin custom'])
  t.strictSame(brief(await replyFor(short)), ['twin min_length'])
})

t.test('very many errors are cut', async (t) => {
  const item = form({ n: [cv.IsInt()] }, {})
  const many = form({ items: [cv.ValidateNested({ each: true })] }, { items: Array(1100).fill(item) })
  t.match((await replyFor(many)).body, { errors: { length: 50 }, truncated: true })
  t.strictSame(brief(await replyFor({}, { forbidUnknownValues: true })), ['. custom'])
})
