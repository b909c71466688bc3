'use strict'

const t = require('tap')
const cv = require('class-validator')
const { exceptionFactory } = require('../../dist/lib/exports/nestjs')
const { rowsOf, typesIn, typesOf } = require('../support/arktype')
const { each, holdConformance } = require('../support/conformance')

t.test('ArkType 2', async (t) => {
  const { type } = await import('arktype-2')
  await holdConformance(t, { types: typesOf(globalThis.$ark), rows: rowsOf(type), typesIn })
})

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
